/* The type FastPath, which `engine.fast_path` describes. */
#ifndef HANSIEVE_FAST_PATH_H
#define HANSIEVE_FAST_PATH_H

#include "binding/buffers.h"

extern PyType_Spec fast_path_spec;

#endif
