/* CPCL, the language of HPRT's and Zebra's mobile printers. */
#ifndef PL_LANG_CPCL_CPCL_H
#define PL_LANG_CPCL_CPCL_H

#include "lang/language.h"

extern const pl_language pl_cpcl_language;

#endif
