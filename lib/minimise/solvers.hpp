// The main loops behind minimise().
#pragma once

#include "tdesign/lib/minimise/descent.hpp"

namespace tdesign {

void run_trust_region(Descent& descent, const MinimiseOptions& options);
void run_gbb(Descent& descent, const MinimiseOptions& options);
void run_agbb(Descent& descent, const MinimiseOptions& options);
void run_lbfgs(Descent& descent, const MinimiseOptions& options);

}  // namespace tdesign
