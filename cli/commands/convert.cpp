#include <fmt/core.h>
#include <flowisle/cli/command.hpp>
#include <flowisle/problems/files/load.hpp>
#include <flowisle/problems/files/native.hpp>
namespace flowisle::cli {
Command convert_command() {
    return {.name = "convert",
            .operands = "INSTANCE",
            .summary = "rewrites an instance as JSON",
            .example = "flowisle convert ta001",
            .options = {{"layout", "NAME", "how the file is laid out, if that is ambiguous"}},
            .run = [](const Invocation& call) {
                fmt::print("{}", instance_to_json(
                                     load_instance(call.operands[0], call.text("layout", "auto"))));
                return kDone;
            }};
}
}  // namespace flowisle::cli
