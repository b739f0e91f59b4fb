/* Marks for the few loops in which a label spends its time. */
#ifndef PL_RENDER_HOT_H
#define PL_RENDER_HOT_H

/* x86-64 does not promise wide vectors or a counting instruction, so such a function is compiled
 * twice and the loader picks one. Both give the same result. */
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__clang__) &&          \
    !defined(__SANITIZE_THREAD__)
#define PL_HOT __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define PL_HOT
#endif

/* A helper of such a function, which must be part of each version. */
#define PL_ALWAYS_INLINE static inline __attribute__((always_inline))

#endif
