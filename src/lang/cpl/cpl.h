/* CPL, the language of Cognitive's printers. */
#ifndef PL_LANG_CPL_CPL_H
#define PL_LANG_CPL_CPL_H

#include "lang/language.h"

extern const pl_language pl_cpl_language;

#endif
