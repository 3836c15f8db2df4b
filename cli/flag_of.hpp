// How a key of a campaign file is spelt on the command line.
#pragma once

#include <algorithm>
#include <string>

namespace flowisle::cli {

/// With dashes for the underscores of option.key.
std::string flag_of(const auto& option) {
    std::string flag = option.key;
    std::replace(flag.begin(), flag.end(), '_', '-');
    return flag;
}

}  // namespace flowisle::cli
