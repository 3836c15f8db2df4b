#include <flowisle/algorithms/catalogue.hpp>
#include <flowisle/algorithms/construction.hpp>
#include <flowisle/algorithms/genetic/steady_state.hpp>
#include <flowisle/algorithms/greedy/iterated_greedy.hpp>
#include <flowisle/algorithms/new_orders/initial_solution.hpp>
#include <flowisle/algorithms/new_orders/order_greedy.hpp>
#include <flowisle/algorithms/new_orders/refreshing_vns.hpp>

namespace flowisle {
namespace {

// The paper adapts two known methods, and changes only how they start.
class FeasibleGreedy final : public IteratedGreedy {
public:
    using IteratedGreedy::IteratedGreedy;

private:
    Solution construct(Deadline& deadline) override {
        return initial_feasible_solution(scans_, deadline);
    }
};

class FeasibleGenetic final : public SteadyStateGenetic {
public:
    using SteadyStateGenetic::SteadyStateGenetic;

private:
    std::vector<Solution> founders(Deadline& deadline) override {
        // The feasible one is built first, in case the time runs out.
        Solution feasible = initial_feasible_solution(scans_, deadline);
        return {blind_neh(scans_, deadline), std::move(feasible)};
    }
};

}  // namespace

void add_new_orders_entries(Catalogue& catalogue) {
    const char* const paper = "Pérez-González et al. (2009)";
    catalogue.add_problem(
        {.name = "new-orders",
         .summary = "end the new jobs early while the old ones meet their due date",
         .paper = paper,
         .uses = {Data::old_jobs},
         .make = make_problem<NewOrders>});
    catalogue.add_algorithm(
        {.name = "neh",
         .summary = "NEH on the old jobs, then ANEHT on the new ones behind them",
         .paper = paper,
         .problems = {"new-orders"},
         .make = [](const SearchContext& context, const Parameters&) {
             return std::make_unique<Construction>(context, initial_feasible_solution);
         }});
    catalogue.add_algorithm({.name = "ig",
                             .summary = "iterated greedy from a solution that meets the due date",
                             .paper = paper,
                             .iteration = "a destruction, a repair and a descent",
                             .problems = {"new-orders"},
                             .parameters = IteratedGreedy::parameters(),
                             .make = make_search<FeasibleGreedy>});
    catalogue.add_algorithm({.name = "sgat",
                             .summary = "a steady-state genetic algorithm with a feasible founder",
                             .paper = paper,
                             .iteration = "a pair of children",
                             .problems = {"new-orders"},
                             .parameters = SteadyStateGenetic::parameters(),
                             .make = make_search<FeasibleGenetic>});
    catalogue.add_algorithm({.name = "rvns",
                             .summary = "refreshing VNS, which also walks among late solutions",
                             .paper = paper,
                             .iteration = "a shake, then a local search or an escape",
                             .problems = {"new-orders"},
                             .parameters = RefreshingVns::parameters(),
                             .make = make_search<RefreshingVns>});
    catalogue.add_algorithm(
        {.name = "auto",
         .summary = "iterated greedy by blocks, which also moves jobs before its repair",
         .iteration = "a destruction, a repair and a descent",
         .problems = {"new-orders"},
         .parameters = OrderGreedy::parameters(),
         .make = make_search<OrderGreedy>});
}

}  // namespace flowisle
