/* Stands for sumo.exe and netconvert.exe under wine. It has the Linux program in STAND_IN_SCRIPT do the work, giving
   it a file for each output stream, the working folder and its own command line, and then prints those files. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

static char *utf8(const wchar_t *text)
{
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *bytes = malloc(size);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, size, NULL, NULL);
    return bytes;
}

static void print(const wchar_t *path, FILE *stream)
{
    FILE *file = _wfopen(path, L"rb");
    _setmode(_fileno(stream), _O_BINARY);
    for (int c; (c = fgetc(file)) != EOF;)
        fputc(c, stream);
    fclose(file);
    DeleteFileW(path);
}

int wmain(int count, wchar_t **words)
{
    LONG(WINAPI * spawn)(char **, int) = (void *)GetProcAddress(GetModuleHandleW(L"ntdll"), "__wine_unix_spawnvp");
    wchar_t temporary[MAX_PATH], output[MAX_PATH], errors[MAX_PATH];
    GetTempPathW(MAX_PATH, temporary);
    GetTempFileNameW(temporary, L"out", 0, output);
    GetTempFileNameW(temporary, L"err", 0, errors);

    char **call = calloc(count + 5, sizeof *call);
    call[0] = utf8(_wgetenv(L"STAND_IN_SCRIPT"));
    call[1] = utf8(output);
    call[2] = utf8(errors);
    call[3] = utf8(_wgetcwd(NULL, 0));
    for (int i = 0; i < count; i++)
        call[4 + i] = utf8(words[i]);

    int code = spawn(call, 1);
    print(output, stdout);
    print(errors, stderr);
    return code;
}
