#include <flowisle/algorithms/new_orders/recipe.hpp>
#include <flowisle/cli/generators.hpp>
#include <flowisle/framework/error.hpp>
#include <flowisle/problems/files/load.hpp>
#include <flowisle/problems/files/native.hpp>

namespace flowisle::cli {
namespace {

Instance plain_instance(const Invocation& call) {
    if (!call.has("instance")) {
        const GeneratedFile file = taillard_generator().make(call).at(0);
        return instance_from_json(file.text, file.name);
    }
    if (call.has("jobs") || call.has("machines")) {
        throw InputError("give either --instance, or --jobs and --machines");
    }
    return load_instance(call.text("instance"), call.text("layout", "auto"));
}

std::vector<GeneratedFile> make(const Invocation& call) {
    NewOrdersRecipe recipe{.seed = call.seed()};
    recipe.slack = call.real("slack", recipe.slack, 0, 10);
    if (call.has("old-jobs")) {
        recipe.old_jobs = static_cast<int>(call.integer("old-jobs", 1, 1, kMaxJobs));
    }
    Instance instance = with_new_orders(plain_instance(call), recipe);
    instance.name += "-new-orders";
    return {generated_file(instance)};
}

}  // namespace

Generator new_orders_generator() {
    return {
        .kind = "new-orders",
        .summary = "old jobs with a common due date, and new ones (Pérez-González et al., 2009)",
        .options = {{"instance", "INSTANCE", "the instance to start from"},
                    {"layout", "NAME", "how its file is laid out, if that is ambiguous"},
                    {"jobs", "N", "the number of jobs"},
                    {"machines", "M", "the number of machines"},
                    {"old-jobs", "N", "how many of the first jobs are old (default: half)"},
                    {"slack", "R",
                     "the due date is up to 1 + R times the old jobs' NEH makespan (default 0.4)"}},
        .make = make};
}

}  // namespace flowisle::cli
