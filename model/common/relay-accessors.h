// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_ACCESSORS_H
#define RELAY_ACCESSORS_H

#include "ns3/attribute-accessor-helper.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/nstime.h"
#include "ns3/trace-source-accessor.h"
#include "ns3/type-id.h"
#include "ns3/uinteger.h"

#include <memory>

// Attributes and trace sources that live in an internal struct, behind a private pointer of their
// owner. This keeps the structs out of the public headers.

namespace ns3::relay
{

/// \p resolve, if given, is what reading the attribute yields.
template <typename Value, typename Owner, typename Part, typename Field>
Ptr<const AttributeAccessor>
MakePartAccessor(std::unique_ptr<Part> Owner::*part,
                 Field Part::*field,
                 Field (Part::*resolve)() const = nullptr)
{
    struct Accessor : AccessorHelper<Owner, Value>
    {
        std::unique_ptr<Part> Owner::*part = nullptr;
        Field Part::*field = nullptr;
        Field (Part::*resolve)() const = nullptr;

        bool DoSet(Owner* owner, const Value* value) const override
        {
            return value->GetAccessor((*(owner->*part)).*field);
        }

        bool DoGet(const Owner* owner, Value* value) const override
        {
            const Part& whole = *(owner->*part);
            value->Set(resolve ? (whole.*resolve)() : whole.*field);
            return true;
        }

        bool HasGetter() const override
        {
            return true;
        }

        bool HasSetter() const override
        {
            return true;
        }
    };

    Ptr<Accessor> accessor = Create<Accessor>();
    accessor->part = part;
    accessor->field = field;
    accessor->resolve = resolve;
    return accessor;
}

template <typename Owner, typename Part, typename Source>
Ptr<const TraceSourceAccessor>
MakePartTraceAccessor(std::unique_ptr<Part> Owner::*part, Source Part::*field)
{
    struct Accessor : TraceSourceAccessor
    {
        std::unique_ptr<Part> Owner::*part = nullptr;
        Source Part::*field = nullptr;

        Source& SourceOf(ObjectBase* object) const
        {
            return (*(dynamic_cast<Owner&>(*object).*part)).*field;
        }

        bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
        {
            SourceOf(object).ConnectWithoutContext(sink);
            return true;
        }

        bool Connect(ObjectBase* object,
                     std::string context,
                     const CallbackBase& sink) const override
        {
            SourceOf(object).Connect(sink, context);
            return true;
        }

        bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
        {
            SourceOf(object).DisconnectWithoutContext(sink);
            return true;
        }

        bool Disconnect(ObjectBase* object,
                        std::string context,
                        const CallbackBase& sink) const override
        {
            SourceOf(object).Disconnect(sink, context);
            return true;
        }
    };

    Ptr<Accessor> accessor = Create<Accessor>();
    accessor->part = part;
    accessor->field = field;
    return accessor;
}

/// Declares attributes whose default is the initial value of their field.
template <typename Owner, typename Part>
class PartAttributes
{
  public:
    PartAttributes(TypeId& type, std::unique_ptr<Part> Owner::*part)
        : m_type(type),
          m_part(part)
    {
    }

    void Duration(const char* name,
                  const char* help,
                  Time Part::*field,
                  const Time& least = MilliSeconds(1))
    {
        Add<TimeValue>(name, help, field, MakeTimeChecker(least));
    }

    /// A time that follows other attributes unless it is set to zero or more.
    void Derived(const char* name,
                 const char* help,
                 Time Part::*field,
                 Time (Part::*resolve)() const)
    {
        Add<TimeValue>(name, help, field, MakeTimeChecker(), resolve);
    }

    void Count(const char* name,
               const char* help,
               uint32_t Part::*field,
               uint32_t least,
               uint32_t most = UINT32_MAX)
    {
        Add<UintegerValue>(name, help, field, MakeUintegerChecker<uint32_t>(least, most));
    }

    void Share(const char* name, const char* help, double Part::*field)
    {
        Add<DoubleValue>(name, help, field, MakeDoubleChecker<double>(0, 1));
    }

    void Flag(const char* name, const char* help, bool Part::*field)
    {
        Add<BooleanValue>(name, help, field, MakeBooleanChecker());
    }

  private:
    template <typename Value, typename Field>
    void Add(const char* name,
             const char* help,
             Field Part::*field,
             Ptr<const AttributeChecker> checker,
             Field (Part::*resolve)() const = nullptr)
    {
        m_type.AddAttribute(name,
                            help,
                            Value(Part().*field),
                            MakePartAccessor<Value>(m_part, field, resolve),
                            checker);
    }

    TypeId& m_type;
    std::unique_ptr<Part> Owner::*m_part;
};

} // namespace ns3::relay

#endif // RELAY_ACCESSORS_H
