// The request to stop early, from a signal or from the program itself.
#pragma once

namespace flowisle {

/// From now on SIGINT, SIGTERM and SIGUSR1 request a stop instead of ending the process.
void catch_stop_signals();

/// Sets or withdraws the request. Safe from any thread.
void request_stop(bool stop = true);

/// Whether every search of this process should give its best so far and end.
bool stop_requested();

}  // namespace flowisle
