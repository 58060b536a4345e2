/* The type Shortcut, which `engine.shortcut` describes. */
#ifndef HANSIEVE_SHORTCUT_H
#define HANSIEVE_SHORTCUT_H

#include "buffers.h"

extern PyType_Spec shortcut_spec;

#endif
