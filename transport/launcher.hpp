// Whether a launcher has started this process as a rank. Its variables alone do not say so, since
// every process below a rank inherits them.
#pragma once

#include <string>
#include <vector>

namespace flowisle {

struct Launch {
    enum class Kind {
        /// No launcher is in sight, or the user wants none.
        none,
        /// srun has started several tasks, with nothing to connect them.
        unconnected,
        /// The variables are those of a launch that this process cannot join.
        stale,
        live
    };

    Kind kind = Kind::none;
    int rank = 0;
    /// 0 if the launcher does not say.
    int size = 0;
    /// Whether the launcher itself has started this process, and not a script or a shell.
    bool direct = false;
    /// Why it is stale, if the user may have meant it not to be.
    std::string doubt{};

    bool needs_mpi() const { return kind == Kind::live && size != 1; }
};

/// As the environment stood at the first call. FLOWISLE_MPI=yes or no overrules it.
const Launch& launch();

/// A launcher lets each rank start MPI once. Notes that this rank does, for the commands after it.
void claim_launch();

/// Beginnings of the names of the variables that a program which we start must not inherit.
std::vector<std::string> launcher_variables();

}  // namespace flowisle
