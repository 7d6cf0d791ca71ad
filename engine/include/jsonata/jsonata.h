/* The C interface of jsonata-cpp, for C99 and for other languages' foreign-function interfaces.
 *
 *   jsonata_error* error = NULL;
 *   jsonata_expression* total = jsonata_compile("$sum(prices)", JSONATA_STRLEN, 0, &error);
 *   char* json = jsonata_transform(total, "{\"prices\": [2, 3]}", JSONATA_STRLEN, NULL, &error);
 *
 * Ownership. A pointer that a function gives is yours, to release with its type's `_free`, unless it is to `const`:
 * that is borrowed from the handle that you passed. Every `_free` accepts NULL. No function takes over or keeps a
 * pointer that you pass, so handles may be freed in any order.
 *
 * Failure. No exception passes. A function that takes `error` gives NULL or false on failure and, unless `error` is
 * NULL, stores there an error that is yours to free; on success it leaves `*error` alone. Such a function refuses a
 * NULL argument or an unknown flag with X3002, and reports a lack of memory as X2003. The other functions need valid
 * handles, and cannot fail except that a constructor gives NULL when memory runs out.
 *
 * Threads. Any number may use one handle at once through pointers to `const`. Expressions, values and errors never
 * change. Options and streams do, and then need a thread to themselves.
 *
 * Text is UTF-8. It comes with its size in bytes, or with JSONATA_STRLEN if a null ends it.
 */
#ifndef JSONATA_JSONATA_H
#define JSONATA_JSONATA_H

#include <jsonata/export.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct jsonata_error jsonata_error;
typedef struct jsonata_value jsonata_value;
typedef struct jsonata_builder jsonata_builder;
typedef struct jsonata_options jsonata_options;
typedef struct jsonata_cancellation jsonata_cancellation;
typedef struct jsonata_stack_budget jsonata_stack_budget;
typedef struct jsonata_expression jsonata_expression;
typedef struct jsonata_stream jsonata_stream;

#define JSONATA_STRLEN SIZE_MAX

/* Flags. Each function says which it takes. */
#define JSONATA_NO_EXTENSIONS 0x01U /* Offer only the reference's functions. */
#define JSONATA_LENIENT 0x02U       /* Read comments, trailing commas, NaN, Infinity and bytes that are not UTF-8. */
#define JSONATA_PRETTY 0x04U        /* Write with an indent of two spaces. */
#define JSONATA_SORT_KEYS 0x08U     /* Write keys in the order of their code points. */
#define JSONATA_RAW_STRINGS 0x10U   /* Write a result that is a string without quotes. */
#define JSONATA_SPLIT_ARRAYS 0x20U  /* Write each item of a result that is an array as a result of its own. */

/* The library's version, such as "1.0.0"; static text. */
JSONATA_API const char* jsonata_version(void);

/* Frees a `char*` that a function here gave. */
JSONATA_API void jsonata_text_free(char* text);

/* ---- Errors: <jsonata/error.hpp> describes the parts. ---- */

/* An error with a code of your own, for a host function to fail with. Never NULL. */
JSONATA_API jsonata_error* jsonata_error_new(const char* code, const char* message);
JSONATA_API void jsonata_error_free(jsonata_error* error);

JSONATA_API const char* jsonata_error_code(const jsonata_error* error);
JSONATA_API const char* jsonata_error_message(const jsonata_error* error);
/* Empty if there is none. */
JSONATA_API const char* jsonata_error_hint(const jsonata_error* error);
/* NULL if there is none. */
JSONATA_API const char* jsonata_error_token(const jsonata_error* error);
/* The import in which it arose; empty for the main expression. */
JSONATA_API const char* jsonata_error_file(const jsonata_error* error);
/* Each of these gives false, and stores nothing, if the error has no such part. */
JSONATA_API bool jsonata_error_position(const jsonata_error* error, size_t* position);
JSONATA_API bool jsonata_error_span(const jsonata_error* error, size_t* begin, size_t* end);
JSONATA_API bool jsonata_error_input_offset(const jsonata_error* error, size_t* offset);

/* ---- Values: documents, bindings, results and the arguments of host functions. ---- */

typedef enum jsonata_type {
  JSONATA_MISSING = 0, /* No value, which is not null. */
  JSONATA_NULL = 1,
  JSONATA_BOOLEAN = 2,
  JSONATA_NUMBER = 3,
  JSONATA_STRING = 4,
  JSONATA_ARRAY = 5,
  JSONATA_OBJECT = 6,
  JSONATA_FUNCTION = 7
} jsonata_type;

/* Reads one JSON document. Takes JSONATA_LENIENT. Fails with X2001 or X2002. */
JSONATA_API jsonata_value* jsonata_value_parse(const char* json, size_t size, unsigned flags, jsonata_error** error);

JSONATA_API jsonata_value* jsonata_value_new_missing(void);
JSONATA_API jsonata_value* jsonata_value_new_null(void);
JSONATA_API jsonata_value* jsonata_value_new_bool(bool truth);
JSONATA_API jsonata_value* jsonata_value_new_number(double number);
JSONATA_API jsonata_value* jsonata_value_new_integer(int64_t number);
/* Fails with X1003 unless the text is UTF-8. */
JSONATA_API jsonata_value* jsonata_value_new_string(const char* text, size_t size, jsonata_error** error);
/* Missing items and members are left out. A null ends each key. These fail with X2002 past the nesting limit, and
 * with X3002 for a function. */
JSONATA_API jsonata_value* jsonata_value_new_array(const jsonata_value* const* items, size_t count,
                                                   jsonata_error** error);
JSONATA_API jsonata_value* jsonata_value_new_object(const char* const* keys, const jsonata_value* const* values,
                                                    size_t count, jsonata_error** error);
/* Another handle on the same storage; it is cheap. */
JSONATA_API jsonata_value* jsonata_value_copy(const jsonata_value* value);
JSONATA_API void jsonata_value_free(jsonata_value* value);

JSONATA_API jsonata_type jsonata_value_type(const jsonata_value* value);
/* These fail with X3002 for a value of another type. An integer is exact, and must be whole and fit. */
JSONATA_API bool jsonata_value_as_bool(const jsonata_value* value, bool* truth, jsonata_error** error);
JSONATA_API bool jsonata_value_as_number(const jsonata_value* value, double* number, jsonata_error** error);
JSONATA_API bool jsonata_value_as_integer(const jsonata_value* value, int64_t* number, jsonata_error** error);
/* No null ends this text. */
JSONATA_API const char* jsonata_value_as_string(const jsonata_value* value, size_t* size, jsonata_error** error);

/* The number of an array's items or an object's members; 0 for anything else. */
JSONATA_API size_t jsonata_value_size(const jsonata_value* value);
/* An item or a member by position, and a member by key: a missing value if there is none. */
JSONATA_API jsonata_value* jsonata_value_at(const jsonata_value* value, size_t index, jsonata_error** error);
JSONATA_API jsonata_value* jsonata_value_member(const jsonata_value* value, const char* key, size_t size,
                                                jsonata_error** error);
/* The key of a member, which no null ends. Fails with X3002 if there is none. */
JSONATA_API const char* jsonata_value_key(const jsonata_value* value, size_t index, size_t* size,
                                          jsonata_error** error);

/* JSON text with a null at its end; empty for a missing value or a function. Takes JSONATA_PRETTY and
 * JSONATA_SORT_KEYS. */
JSONATA_API char* jsonata_value_to_json(const jsonata_value* value, unsigned flags, jsonata_error** error);

/* ---- Views: walking a value with no allocation. <jsonata/view.hpp> has the details. ---- */

/* A value or a part of one, valid while that value lives. For a view of another type than a function here is for, it
 * gives false, zero or a size of zero. */
typedef struct jsonata_view {
  uint64_t private_words[2];
} jsonata_view;

JSONATA_API jsonata_view jsonata_value_view(const jsonata_value* value);
JSONATA_API jsonata_type jsonata_view_type(jsonata_view view);
JSONATA_API bool jsonata_view_truth(jsonata_view view);
JSONATA_API double jsonata_view_number(jsonata_view view);
/* The digits of an integer beyond 2^53, and a string's text. No null ends either. */
JSONATA_API const char* jsonata_view_digits(jsonata_view view, size_t* size);
JSONATA_API const char* jsonata_view_text(jsonata_view view, size_t* size);
/* An array's items, an object's keys, and its values in the same order. */
JSONATA_API const jsonata_view* jsonata_view_items(jsonata_view view, size_t* count);
JSONATA_API const jsonata_view* jsonata_view_keys(jsonata_view view, size_t* count);
JSONATA_API const jsonata_view* jsonata_view_values(jsonata_view view, size_t* count);

/* ---- Builders: making a value from its parts, in the order of JSON. <jsonata/builder.hpp> has the details. ---- */

/* A builder is for the thread that made it. It keeps its first failure, and ignores what it is given after that. */
JSONATA_API jsonata_builder* jsonata_builder_new(void);
JSONATA_API void jsonata_builder_free(jsonata_builder* builder);

JSONATA_API void jsonata_builder_add_null(jsonata_builder* builder);
JSONATA_API void jsonata_builder_add_bool(jsonata_builder* builder, bool truth);
JSONATA_API void jsonata_builder_add_number(jsonata_builder* builder, double number);
JSONATA_API void jsonata_builder_add_integer(jsonata_builder* builder, const char* digits, size_t size);
JSONATA_API void jsonata_builder_add_string(jsonata_builder* builder, const char* text, size_t size);
JSONATA_API void jsonata_builder_add(jsonata_builder* builder, const jsonata_value* value);
JSONATA_API void jsonata_builder_begin_array(jsonata_builder* builder);
JSONATA_API void jsonata_builder_begin_object(jsonata_builder* builder);
JSONATA_API void jsonata_builder_key(jsonata_builder* builder, const char* text, size_t size);
JSONATA_API void jsonata_builder_end(jsonata_builder* builder);
/* Gives the value, after which the builder is ready for another; or fails with the failure that it has kept. */
JSONATA_API jsonata_value* jsonata_builder_finish(jsonata_builder* builder, jsonata_error** error);

/* ---- Host functions ---- */

/* Gives a new value, which the library frees. To fail, it stores an error, which the library frees too, and gives
 * NULL; NULL with no error is X3001. The arguments are borrowed until it returns. It runs on the evaluating thread, so
 * it must be safe to call from several at once if several use the function. It may switch fibres or end its
 * thread, but must not `longjmp` out. */
typedef jsonata_value* (*jsonata_callback)(void* data, const jsonata_value* const* arguments, size_t count,
                                           jsonata_error** error);

/* A function to bind to a name. `signature` is JSONata's, such as "<sn?:s>", or NULL to pass on any arguments; a bad
 * one is S0401 or S0402. `data` goes to each call. `release`, unless NULL, gets it once, on any thread, when nothing
 * can call the function any more: at once, if this fails. `release` must return: it cannot end its thread. */
JSONATA_API jsonata_value* jsonata_value_new_function(jsonata_callback callback, const char* signature, void* data,
                                                      void (*release)(void* data), jsonata_error** error);

/* Calls a function that a callback was given: only on its thread and until it returns, or this fails with X3002. */
JSONATA_API jsonata_value* jsonata_value_call(const jsonata_value* function, const jsonata_value* const* arguments,
                                              size_t count, jsonata_error** error);

/* ---- Options: the settings of an evaluation. Wherever they are taken, NULL gives the defaults. ---- */

JSONATA_API jsonata_options* jsonata_options_new(void);
JSONATA_API void jsonata_options_free(jsonata_options* options);

/* Binds a variable or a host function to `name`, which has no `$`. It replaces an earlier binding of that name, and
 * shadows a built-in. */
JSONATA_API bool jsonata_options_bind(jsonata_options* options, const char* name, const jsonata_value* value,
                                      jsonata_error** error);

/* Limits, with the code for passing each. Zero is no limit, and the default of all but the depth, which is 10,000. */
JSONATA_API void jsonata_options_set_timeout(jsonata_options* options, uint64_t milliseconds); /* D1012 */
JSONATA_API void jsonata_options_set_max_depth(jsonata_options* options, size_t calls);        /* D1011 */
JSONATA_API void jsonata_options_set_max_sequence(jsonata_options* options, size_t items);     /* D2015 */
JSONATA_API void jsonata_options_set_max_memory(jsonata_options* options, size_t bytes);       /* X2003 */

/* A fixed clock, in milliseconds since 1970. Fails with X1002 past the system clock's range: 1678 to 2261 is safe. */
JSONATA_API bool jsonata_options_set_now(jsonata_options* options, int64_t milliseconds, jsonata_error** error);
/* A fixed seed for `$random`, `$shuffle` and `$uuid`. */
JSONATA_API void jsonata_options_set_seed(jsonata_options* options, uint64_t seed);

/* Once `jsonata_cancel` is called on it, from any thread, a cancellation stops with X2004 every evaluation whose
 * options have it. Setting NULL removes it. */
JSONATA_API jsonata_cancellation* jsonata_cancellation_new(void);
JSONATA_API void jsonata_cancellation_free(jsonata_cancellation* cancellation);
JSONATA_API void jsonata_options_set_cancellation(jsonata_options* options, const jsonata_cancellation* cancellation);
JSONATA_API void jsonata_cancel(jsonata_cancellation* cancellation);

/* ---- Fibres: <jsonata/stack_budget.hpp> has the details. ---- */

/* Says that `bytes` of stack are free below the caller's frame, for all calls on that stack until the budget is freed.
 * Free it on the same thread. Fails with X3002 for less than 64 KB. */
JSONATA_API jsonata_stack_budget* jsonata_stack_budget_new(size_t bytes, jsonata_error** error);
JSONATA_API void jsonata_stack_budget_free(jsonata_stack_budget* budget);

/* ---- Expressions. One stays usable after any failure. ---- */

/* Takes JSONATA_NO_EXTENSIONS. */
JSONATA_API jsonata_expression* jsonata_compile(const char* source, size_t size, unsigned flags, jsonata_error** error);

/* Another JSONata text, such as an object of functions, whose value is bound to `name`. A null ends `name` and `file`.
 * `file` is what errors call it, and may be NULL. */
typedef struct jsonata_import {
  const char* name;
  const char* source;
  size_t size;
  const char* file;
} jsonata_import;

/* As `jsonata_compile`, together with imports. Each may use those before it. */
JSONATA_API jsonata_expression* jsonata_compile_with_imports(const char* source, size_t size,
                                                             const jsonata_import* imports, size_t count,
                                                             unsigned flags, jsonata_error** error);
JSONATA_API void jsonata_expression_free(jsonata_expression* expression);

/* The parts of the input that an evaluation with these options can reach: an array of paths, such as "order.id". */
JSONATA_API jsonata_value* jsonata_expression_paths(const jsonata_expression* expression,
                                                    const jsonata_options* options, jsonata_error** error);

/* Evaluates on one JSON document. Gives compact JSON text with a null at its end; empty for a missing result. */
JSONATA_API char* jsonata_transform(const jsonata_expression* expression, const char* json, size_t size,
                                    const jsonata_options* options, jsonata_error** error);

/* Evaluates on a value. An `input` that is missing, or NULL, is no input. */
JSONATA_API jsonata_value* jsonata_evaluate(const jsonata_expression* expression, const jsonata_value* input,
                                            const jsonata_options* options, jsonata_error** error);

/* ---- Streams: many documents in one call. ---- */

/* Takes JSONATA_LENIENT, JSONATA_PRETTY, JSONATA_SORT_KEYS, JSONATA_RAW_STRINGS and JSONATA_SPLIT_ARRAYS. The options
 * are copied, and their limits hold for each document. */
JSONATA_API jsonata_stream* jsonata_stream_new(const jsonata_expression* expression, const jsonata_options* options,
                                               unsigned flags, jsonata_error** error);
JSONATA_API void jsonata_stream_free(jsonata_stream* stream);

/* Maps a block of whole documents, such as JSON Lines, and stops at the first that fails. */
JSONATA_API bool jsonata_stream_map(jsonata_stream* stream, const char* json, size_t size, jsonata_error** error);

/* From now on the documents are the items of the array at `path`, which is "$" or field names joined by dots. An input
 * that has nothing at the path fails, at its end, with X2006. */
JSONATA_API bool jsonata_stream_select_items(jsonata_stream* stream, const char* path, size_t size,
                                             jsonata_error** error);

/* Maps the next block of an input of any length, which may be cut anywhere. The stream keeps only what it needs of an
 * unfinished document or item. After the last block, or a failure, the next block starts a new input. */
JSONATA_API bool jsonata_stream_feed(jsonata_stream* stream, const char* json, size_t size, bool is_last,
                                     jsonata_error** error);

/* How many items of the input have been read. After a failure in an item, that is its number, counting from 1. */
JSONATA_API uint64_t jsonata_stream_items_read(const jsonata_stream* stream);

/* The results of the last block, up to any failure, each followed by a newline; a missing result has no line. No null
 * ends this text, and it is valid until the next block. */
JSONATA_API const char* jsonata_stream_output(const jsonata_stream* stream, size_t* size);

/* After a failure: the offset at which the failed document or item starts, in the block of `jsonata_stream_map` or in
 * the whole input of `jsonata_stream_feed`. An error's input offset counts from the same place. */
JSONATA_API size_t jsonata_stream_document_offset(const jsonata_stream* stream);

#ifdef __cplusplus
}
#endif

#endif
