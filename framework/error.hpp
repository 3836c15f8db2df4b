// Errors that the user can mend, and the hints that go with them.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace flowisle {

/// Bad usage or bad input: exit status 2. The message names the cause and, for a file, the file
/// and the line. Any other exception is a failure: exit status 1.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;

    /// "FILE:LINE: cause".
    InputError(std::string_view file, long long line, std::string_view cause);
};

/// "unknown KIND 'NAME'", with the nearest valid name as a hint.
InputError unknown_name(std::string_view kind, std::string_view name,
                        const std::vector<std::string>& valid);

}  // namespace flowisle
