/* Tries each lead of the special things that a survey found. A part of suspects.c. */
#ifndef HANSIEVE_SPECIALS_H
#define HANSIEVE_SPECIALS_H

#include "runs.h"

/* This comes first, since it notes in the row what lies between the characters. */
void try_signs(Finder *finder);

void try_character(Finder *finder, u32 at);

#endif
