// Everything that a program needs to generate, verify, prove, read and write designs.
#pragma once

#include "tdesign/designs/catalogue.hpp"
#include "tdesign/designs/expansion.hpp"
#include "tdesign/designs/generate.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/plot.hpp"
#include "tdesign/designs/prove.hpp"
#include "tdesign/designs/read.hpp"
#include "tdesign/designs/rotations.hpp"
#include "tdesign/designs/verify.hpp"
#include "tdesign/designs/weights.hpp"
#include "tdesign/designs/write.hpp"
