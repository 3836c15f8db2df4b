// The flags of `scale` that say what to measure.
#pragma once

#include <flowisle/cli/command.hpp>
#include <flowisle/jobs/scaling/study.hpp>

namespace flowisle::cli {

std::vector<Option> study_flags();

/// The study of the instance or the campaign that is the operand. Throws an InputError.
Study read_study(const Invocation& call);

/// Throws an InputError, "--FLAG `why`", if one of these flags was given.
void refuse_flags(const Invocation& call, const std::vector<Option>& flags, const std::string& why);

}  // namespace flowisle::cli
