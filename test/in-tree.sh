#!/usr/bin/env bash
# Drops the module into Debian's ns-3 source package, builds it there with warnings as errors, and
# runs ns-3's test.py. The tree is kept between runs, outside the checkout.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
cache=${RELAY_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ns3-relay}

fetch_tree() {
    local apt=$cache/apt list
    rm -rf "$apt"
    mkdir -p "$apt/parts" "$apt/lists/partial" "$apt/source"
    # The machine's own package sources, asked for source packages. Its settings stay as they are.
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/*; do
        if [ -f "$list" ]; then
            sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"$apt/parts/${list##*/}"
        fi
    done
    local options=(-qq -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$apt/parts"
        -o "Dir::State::lists=$apt/lists" -o "Dir::Cache=$apt" -o APT::Sandbox::User=root)
    apt-get "${options[@]}" update
    (cd "$apt/source" && apt-get "${options[@]}" source ns3)
    mv "$apt"/source/ns3-*/ns-3.*/ "$cache/tree"
    rm -rf "$apt"
}

[ -d "$cache/tree" ] || fetch_tree
cd "$cache/tree"

# Only files whose content differs are replaced, so that a second run rebuilds little.
rsync -r --checksum --delete --exclude=.git --exclude-from="$checkout/.gitignore" \
    "$checkout/" contrib/relay/
rsync --checksum contrib/relay/examples/relay-own-protocol.cc scratch/beacon.cc

./ns3 configure --build-profile=debug --enable-tests --enable-examples --enable-werror \
    --disable-gtk --enable-modules=relay --filter-module-examples-and-tests=relay \
    -- -DCMAKE_CXX_FLAGS_DEBUG=-O0 -DNS3_PRECOMPILE_HEADERS=ON
cmake --build cmake-cache -j "$(nproc)"
./test.py --no-build | tee test.log
grep -q "PASS.*TestSuite relay-olsr$" test.log
grep -q "PASS.*Example.*relay-flood" test.log
./ns3 run --no-build "relay-scenario --protocol=aodv-pdp --nodes=8 --duration=17"

# The tutorial's comparison with a protocol of one's own, at a size that suits a debug build.
rm -rf results/beacon
"$checkout/.venv/bin/ns3-relay" compare protocol=beacon,olsr,aodv nodes=6 speed=5 runs=1 duration=18 \
    --program build/scratch/ns3*-beacon* --out results/beacon
grep -q beacon results/beacon/summary.csv
