/* glibc 2.29 gave these functions a new version, which would shut out RHEL 8 and so many clusters.
   The first version is in every glibc, and differs only in how it reports errors. */
#ifdef __aarch64__
#define FIRST "GLIBC_2.17"
#else
#define FIRST "GLIBC_2.2.5"
#endif

#define USE_FIRST(name, parameters, arguments)          \
    __asm__(".symver first_" #name ", " #name "@" FIRST); \
    double first_##name parameters;                     \
    double __wrap_##name parameters { return first_##name arguments; }

USE_FIRST(exp, (double x), (x))
USE_FIRST(log, (double x), (x))
USE_FIRST(log2, (double x), (x))
USE_FIRST(pow, (double x, double y), (x, y))
