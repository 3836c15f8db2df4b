// Our own search for new orders: iterated greedy with a descent by blocks.
#pragma once

#include <flowisle/algorithms/parameters.hpp>
#include <flowisle/algorithms/walk.hpp>
#include <flowisle/problems/new_orders/new_orders.hpp>

namespace flowisle {

/// Its repair puts the old jobs back first, so that no new job takes the time that they need.
class OrderGreedy final : public Walk {
public:
    OrderGreedy(const SearchContext& context, const Parameters& parameters);

    static std::vector<Parameter> parameters();

    void start(Deadline& deadline) override;
    void step(Deadline& deadline) override;

private:
    const NewOrders& orders_;
    int destruction_;
};

}  // namespace flowisle
