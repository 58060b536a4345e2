/* The type Weigher, which has the methods of the one in classifier/windows.py. */
#ifndef HANSIEVE_WEIGHER_H
#define HANSIEVE_WEIGHER_H

#include "binding/buffers.h"

extern PyType_Spec weigher_spec;

#endif
