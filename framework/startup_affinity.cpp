// Notes the affinity mask before any library's constructor can narrow it. Only a program may have
// such a hook, so the build asks for this file by its symbol, and not for a shared library.
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>

namespace flowisle {

extern std::array<cpu_set_t, 8> startup_affinity;

// A bare system call, since a sanitizer that intercepts the C library's has not started yet.
__attribute__((no_sanitize("address", "thread"))) static void note_affinity() {
    syscall(SYS_sched_getaffinity, 0, sizeof startup_affinity, &startup_affinity);
}

extern "C" {
[[gnu::section(".preinit_array")]] void (*flowisle_note_affinity)() = note_affinity;
}

}  // namespace flowisle
