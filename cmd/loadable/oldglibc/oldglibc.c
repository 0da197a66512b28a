/*
 * Lets the released command start wherever the library loads. package.sh links it in, with OLDEST as the
 * first symbol version of the platform's glibc.
 *
 * Since glibc 2.28, 2.33 and 2.34, a program asks for new versions of these functions without needing
 * anything new of them. Each is defined here by the old one, which every later glibc still has.
 */
#include <stdarg.h>

#define OLD(name) __asm__(".symver old_" #name "," #name "@" OLDEST)

/* The layout of struct stat that the old functions are asked for. */
#ifdef __x86_64__
#define STAT_VERSION 1
#else
#define STAT_VERSION 0
#endif

OLD(__xstat64);
OLD(__lxstat64);
OLD(__fxstat64);
OLD(fcntl);
OLD(__libc_start_main);

int old___xstat64(int version, const char *path, void *status);
int old___lxstat64(int version, const char *path, void *status);
int old___fxstat64(int version, int file, void *status);
int old_fcntl(int file, int command, ...);
int old___libc_start_main(void *main, int count, char **arguments, void *init, void *fini, void *unload, void *stack);

#pragma GCC visibility push(hidden)

int stat64(const char *path, void *status) { return old___xstat64(STAT_VERSION, path, status); }

int lstat64(const char *path, void *status) { return old___lxstat64(STAT_VERSION, path, status); }

int fstat64(int file, void *status) { return old___fxstat64(STAT_VERSION, file, status); }

/* The two differ only on systems of 32 bits. */
int fcntl64(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  return old_fcntl(file, command, argument);
}

/* An old glibc then runs no constructors of the program itself. Neither Go nor SQLite has any. */
int __wrap___libc_start_main(void *main, int count, char **arguments, void *init, void *fini, void *unload, void *stack) {
  return old___libc_start_main(main, count, arguments, init, fini, unload, stack);
}
