/* GoDEX's EZPL and its dialect, Tharo's TPL. */
#ifndef PL_LANG_EZPL_EZPL_H
#define PL_LANG_EZPL_EZPL_H

#include "lang/language.h"

extern const pl_language pl_ezpl_language;
extern const pl_language pl_tpl_language;

#endif
