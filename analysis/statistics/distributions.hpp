// The tails and quantiles that statistical tests need, on Boost.Math.
#pragma once

namespace flowisle::analysis {

/// Each *_tail is the probability of a value above x.
double normal_tail(double x);
double chi_squared_tail(double x, double freedom);
double f_tail(double x, double effect_freedom, double error_freedom);

double student_quantile(double probability, double freedom);

/// The studentized range of two or more means, good to about 1e-9. `freedom` may be infinite.
double range_tail(double x, int means, double freedom);
double range_quantile(double probability, int means, double freedom);

}  // namespace flowisle::analysis
