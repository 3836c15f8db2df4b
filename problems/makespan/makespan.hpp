// The classic permutation flowshop: end the last job as early as possible.
#pragma once

#include <flowisle/problems/bounds.hpp>
#include <flowisle/problems/flowshop.hpp>

namespace flowisle {

class Makespan final : public Flowshop {
public:
    static constexpr const char* kName = "makespan";

    using Flowshop::Flowshop;

    Cost cost(Jobs sequence) const override;
    std::unique_ptr<Scanner> scanner() const override;
    std::optional<Time> lower_bound() const override { return lower_bound_; }

private:
    Time lower_bound_ = jobs() > 0 ? taillard_bound(instance()) : 0;
};

}  // namespace flowisle
