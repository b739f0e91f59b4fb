#include "suite/suite.h"

#include "io/file.h"
#include "suite/job.h"
#include "suite/path.h"
#include "suite/play.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void pl_suite_close(pl_suite *suite) {
    while (suite->files != NULL) {
        pl_suite_file *file = suite->files;
        suite->files = file->next;
        pl_settings_close(&file->settings);
        pl_scenario_close(&file->scenario);
        pl_buf_close(&file->mistake);
        free(file->path);
        free(file);
    }
    for (size_t i = 0; i < suite->case_count; i++) {
        free(suite->cases[i].name);
    }
    free(suite->cases);
    *suite = (pl_suite){0};
}

static void add_case(pl_suite *suite, const pl_suite_file *file, const pl_section *section) {
    pl_buf name = {0};
    pl_buf_add_escaped(&name, pl_span_of(file->path));
    if (section != NULL && section->name != NULL) {
        pl_buf_add_text(&name, ": ");
        pl_buf_add_escaped(&name, pl_span_of(section->name));
    }
    suite->cases =
        pl_grow(suite->cases, &suite->case_capacity, suite->case_count + 1, sizeof *suite->cases);
    suite->cases[suite->case_count++] = (pl_case){file, section, pl_span_dup(pl_buf_span(&name))};
    pl_buf_close(&name);
}

static void add_file(pl_suite *suite, const char *path, const pl_settings *settings) {
    pl_suite_file *file = pl_alloc(1, sizeof *file);
    file->next = suite->files;
    suite->files = file;
    file->path = pl_strdup(path);
    file->is_job = !pl_path_has_extension(path, ".sim");
    pl_settings_copy(&file->settings, settings);
    pl_buf text = {0};
    if (file->is_job || !pl_file_read(path, &text, &file->mistake) ||
        !pl_scenario_read(&file->scenario, pl_buf_span(&text), &file->mistake_line,
                          &file->mistake)) {
        add_case(suite, file, NULL);
    } else {
        for (size_t i = 0; i < file->scenario.case_count; i++) {
            add_case(suite, file, &file->scenario.cases[i]);
        }
    }
    pl_buf_close(&text);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "node_modules") != 0;
}

static int by_bytes(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool add_folder(pl_suite *suite, const char *folder, const pl_settings *settings,
                       pl_buf *error);

/* Links to folders are not followed, so that a walk cannot loop. */
static bool add_entry(pl_suite *suite, const char *path, const pl_settings *settings,
                      pl_buf *error) {
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        if (pl_path_has_extension(path, ".sim") || pl_path_has_extension(path, ".prn")) {
            add_file(suite, path, settings);
        }
        return true;
    }
    pl_settings inner;
    pl_settings_copy(&inner, settings);
    bool added = pl_settings_read(&inner, path, error) && add_folder(suite, path, &inner, error);
    pl_settings_close(&inner);
    return added;
}

static bool add_folder(pl_suite *suite, const char *folder, const pl_settings *settings,
                       pl_buf *error) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, by_bytes);
    bool added = count >= 0;
    if (!added) {
        pl_buf_printf(error, "cannot read %s: %s", folder, strerror(errno));
    }
    for (int i = 0; i < count; i++) {
        char *path = pl_path_join(folder, entries[i]->d_name);
        added = added && add_entry(suite, path, settings, error);
        free(path);
        free(entries[i]);
    }
    free(entries);
    return added;
}

/* Applies the settings files from the top of the repository down to `folder`, which is absolute,
 * so that a case runs the same whether it is named alone or found in a walk. */
static bool inherit(pl_settings *settings, const char *folder, pl_buf *error) {
    char *marker = pl_path_join(folder, ".git");
    char *parent = pl_path_folder(folder);
    bool is_top = strcmp(folder, "/") == 0 || access(marker, F_OK) == 0;
    bool valid =
        (is_top || inherit(settings, parent, error)) && pl_settings_read(settings, folder, error);
    free(parent);
    free(marker);
    return valid;
}

bool pl_suite_add(pl_suite *suite, const char *path, const pl_settings *options, pl_buf *error) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    bool is_folder = exists && S_ISDIR(status.st_mode);
    char *folder = is_folder ? pl_strdup(path) : pl_path_folder(path);
    char *absolute = exists ? realpath(folder, NULL) : NULL;
    if (absolute == NULL) {
        pl_buf_printf(error, "cannot read %s: %s", path, strerror(errno));
    }
    pl_settings settings;
    pl_settings_copy(&settings, options);
    bool added = absolute != NULL && inherit(&settings, absolute, error);
    if (added && is_folder) {
        for (size_t len = strlen(folder); len > 1 && folder[len - 1] == '/'; len--) {
            folder[len - 1] = '\0';
        }
        added = add_folder(suite, folder, &settings, error);
    } else if (added) {
        add_file(suite, path, &settings);
        suite->files->is_named = true;
    }
    pl_settings_close(&settings);
    free(absolute);
    free(folder);
    return added;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void keep_if(pl_suite *suite, size_t index, bool wanted, size_t *kept) {
    if (wanted) {
        suite->cases[(*kept)++] = suite->cases[index];
    } else {
        free(suite->cases[index].name);
    }
}

typedef struct path_list {
    char **items;
    size_t count, capacity;
} path_list;

static void add_real_path(path_list *list, const char *folder, const char *name) {
    char *path = pl_path_join(folder, name);
    char *real = realpath(path, NULL);
    if (real != NULL) {
        list->items = pl_grow(list->items, &list->capacity, list->count + 1, sizeof *list->items);
        list->items[list->count++] = real;
    }
    free(path);
}

static void add_parts(path_list *parts, const pl_suite_file *file) {
    for (size_t i = 0; i < file->settings.preload_count; i++) {
        add_real_path(parts, NULL, file->settings.preloads[i]);
    }
    char *folder = pl_path_folder(file->path);
    for (size_t i = 0; i < file->scenario.step_count; i++) {
        const pl_step *step = &file->scenario.steps[i];
        if (pl_span_starts(step->source, "send-file") || pl_span_starts(step->source, "preload")) {
            add_real_path(parts, folder, pl_word_text(&step->words[0]));
        }
    }
    free(folder);
}

static bool is_only_a_part(const pl_suite_file *file, const path_list *parts) {
    if (!file->is_job || file->is_named || parts->count == 0) {
        return false;
    }
    char *real = realpath(file->path, NULL);
    bool is_part =
        real != NULL && bsearch(&real, parts->items, parts->count, sizeof real, by_text) != NULL;
    free(real);
    return is_part && !pl_job_has_expectations(file->path);
}

void pl_suite_drop_parts(pl_suite *suite) {
    path_list parts = {0};
    for (const pl_suite_file *file = suite->files; file != NULL; file = file->next) {
        add_parts(&parts, file);
    }
    if (parts.count > 0) {
        qsort(parts.items, parts.count, sizeof *parts.items, by_text);
    }
    size_t kept = 0;
    for (size_t i = 0; i < suite->case_count; i++) {
        keep_if(suite, i, !is_only_a_part(suite->cases[i].file, &parts), &kept);
    }
    suite->case_count = kept;
    for (size_t i = 0; i < parts.count; i++) {
        free(parts.items[i]);
    }
    free(parts.items);
}

void pl_suite_filter(pl_suite *suite, const char *pattern) {
    pl_buf anywhere = {0};
    pl_buf_printf(&anywhere, "*%s*", pattern);
    size_t kept = 0;
    for (size_t i = 0; i < suite->case_count; i++) {
        const char *name = suite->cases[i].name;
        keep_if(suite, i,
                strstr(name, pattern) != NULL || fnmatch(pl_buf_text(&anywhere), name, 0) == 0,
                &kept);
    }
    suite->case_count = kept;
    pl_buf_close(&anywhere);
}

void pl_suite_shard(pl_suite *suite, size_t index, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < suite->case_count; i++) {
        keep_if(suite, i, i % count == index, &kept);
    }
    suite->case_count = kept;
}

void pl_case_run(pl_runner *runner, const pl_case *test, pl_result *result) {
    const pl_suite_file *file = test->file;
    if (file->is_job) {
        pl_job_case(runner, &file->settings, file->path, result);
    } else if (test->section == NULL) {
        pl_result_fail(result, file->mistake_line, "%s", pl_buf_text(&file->mistake));
    } else {
        pl_play_case(runner, &file->settings, file->path, &file->scenario, test->section, result);
    }
}
