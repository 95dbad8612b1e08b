// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_BYTES_H
#define RELAY_BYTES_H

#include "relay-addresses.h"

#include <cstdint>
#include <vector>

namespace ns3::relay
{

using Bytes = std::vector<uint8_t>;

/// Reads big-endian fields. Reading past the end yields zeros and makes Ok() false for good.
class ByteReader
{
  public:
    ByteReader() = default;

    ByteReader(const uint8_t* data, std::size_t size)
        : m_data(data),
          m_left(size)
    {
    }

    explicit ByteReader(const Bytes& bytes)
        : ByteReader(bytes.data(), bytes.size())
    {
    }

    bool Ok() const
    {
        return m_ok;
    }

    std::size_t Left() const
    {
        return m_left;
    }

    void Fail()
    {
        m_ok = false;
        m_left = 0;
    }

    /// \return a reader of the next \p size bytes, which this one skips
    ByteReader Take(std::size_t size)
    {
        if (size > m_left)
        {
            Fail();
            return *this;
        }
        const ByteReader part(m_data, size);
        m_data += size;
        m_left -= size;
        return part;
    }

    uint8_t U8()
    {
        return Read(1);
    }

    uint16_t U16()
    {
        return Read(2);
    }

    uint32_t U32()
    {
        return Read(4);
    }

    /// Reads seven bits a byte, lowest first; a set top bit means that more follow.
    uint32_t Varint()
    {
        uint32_t value = 0;
        for (int shift = 0; shift < 32; shift += 7)
        {
            const uint32_t byte = U8();
            value |= (byte & 0x7f) << shift;
            if (byte < 0x80)
            {
                return value;
            }
        }
        Fail();
        return 0;
    }

    Bytes Rest() const
    {
        return Bytes(m_data, m_data + m_left);
    }

  private:
    uint32_t Read(std::size_t size)
    {
        const ByteReader field = Take(size);
        uint32_t value = 0;
        for (std::size_t i = 0; i < size && field.m_ok; ++i)
        {
            value = value << 8 | field.m_data[i];
        }
        return value;
    }

    const uint8_t* m_data = nullptr;
    std::size_t m_left = 0;
    bool m_ok = true;
};

/// Appends what ByteReader reads.
class ByteWriter
{
  public:
    explicit ByteWriter(Bytes& bytes)
        : m_bytes(bytes)
    {
    }

    ByteWriter& U8(uint8_t value)
    {
        m_bytes.push_back(value);
        return *this;
    }

    ByteWriter& U16(uint16_t value)
    {
        return U8(value >> 8).U8(value);
    }

    ByteWriter& U32(uint32_t value)
    {
        return U16(value >> 16).U16(value);
    }

    ByteWriter& Varint(uint32_t value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            U8(value | 0x80);
        }
        return U8(value);
    }

    ByteWriter& Append(const Bytes& bytes)
    {
        m_bytes.insert(m_bytes.end(), bytes.begin(), bytes.end());
        return *this;
    }

  private:
    Bytes& m_bytes;
};

} // namespace ns3::relay

#endif // RELAY_BYTES_H
