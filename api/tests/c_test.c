/* The C interface, from C99. Everything is freed, so that a leak checker has something to say. */
#include <jsonata/jsonata.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;
static jsonata_error* error = NULL;

#define CHECK(condition) check((condition), #condition, __LINE__)

static void check(bool holds, const char* condition, int line) {
  if (holds) return;
  ++failures;
  printf("FAIL line %d: %s\n", line, condition);
}

/* Clears the error. */
static bool failed_with(const char* code) {
  const bool same = error != NULL && strcmp(jsonata_error_code(error), code) == 0;
  jsonata_error_free(error);
  error = NULL;
  return same;
}

/* Frees the text. */
static bool text_is(char* text, const char* expected) {
  const bool same = text != NULL && strcmp(text, expected) == 0;
  jsonata_text_free(text);
  return same;
}

/* Frees the value. */
static bool value_is(jsonata_value* value, const char* json) {
  const bool same = text_is(jsonata_value_to_json(value, 0, NULL), json);
  jsonata_value_free(value);
  return same;
}

static bool bytes_are(const char* bytes, const size_t* size, const char* expected) {
  return bytes != NULL && *size == strlen(expected) && memcmp(bytes, expected, *size) == 0;
}

static jsonata_expression* compile(const char* source) { return jsonata_compile(source, JSONATA_STRLEN, 0, &error); }

static char* run(const char* source, const char* json, const jsonata_options* options) {
  jsonata_expression* expression = compile(source);
  char* result = expression != NULL ? jsonata_transform(expression, json, JSONATA_STRLEN, options, &error) : NULL;
  jsonata_expression_free(expression);
  return result;
}

/* Frees the value. */
static void bind(jsonata_options* options, const char* name, jsonata_value* value) {
  CHECK(jsonata_options_bind(options, name, value, &error));
  jsonata_value_free(value);
}

static void test_transform(void) {
  jsonata_expression* sized = jsonata_compile("a + 1 and more", 5, 0, &error);
  CHECK(text_is(jsonata_transform(sized, "{\"a\": 1} and more", 8, NULL, &error), "2"));
  jsonata_expression_free(sized);
  CHECK(text_is(run("absent", "{}", NULL), ""));
  CHECK(text_is(run("$startsWith('ab', 'a')", "{}", NULL), "true"));
  CHECK(error == NULL);

  jsonata_expression* plain = jsonata_compile("$startsWith('ab', 'a')", JSONATA_STRLEN, JSONATA_NO_EXTENSIONS, &error);
  CHECK(jsonata_evaluate(plain, NULL, NULL, &error) == NULL && failed_with("T1006"));
  jsonata_expression_free(plain);
  CHECK(strchr(jsonata_version(), '.') != NULL);
}

static void test_errors(void) {
  size_t first = 0;
  size_t second = 0;
  CHECK(run("total - 1", "{\"total\": \"12\"}", NULL) == NULL);
  CHECK(strcmp(jsonata_error_token(error), "-") == 0);
  CHECK(strstr(jsonata_error_message(error), "12") != NULL);
  CHECK(jsonata_error_position(error, &first) && first == 7);
  CHECK(jsonata_error_span(error, &first, &second) && first == 6 && second == 7);
  CHECK(!jsonata_error_input_offset(error, &first));
  CHECK(failed_with("T2001"));

  CHECK(run("$", "[1, ?]", NULL) == NULL);
  CHECK(jsonata_error_input_offset(error, &first) && first == 4);
  CHECK(jsonata_error_token(error) == NULL && !jsonata_error_position(error, &first));
  CHECK(failed_with("X2001"));

  CHECK(compile("a == 1") == NULL && strchr(jsonata_error_hint(error), '=') != NULL && failed_with("S0211"));
  CHECK(jsonata_compile("1 +", JSONATA_STRLEN, 0, NULL) == NULL);
  CHECK(compile(NULL) == NULL && failed_with("X3002"));
  CHECK(jsonata_compile("1", 1, JSONATA_PRETTY, &error) == NULL && failed_with("X3002"));
  CHECK(jsonata_transform(NULL, "1", 1, NULL, &error) == NULL && failed_with("X3002"));
}

static void test_reading_values(void) {
  const char* json = "{\"z\": [true, 1.5, 9007199254740993,], \"name\": \"\"}";
  CHECK(jsonata_value_parse(json, JSONATA_STRLEN, 0, &error) == NULL && failed_with("X2001"));
  jsonata_value* document = jsonata_value_parse(json, JSONATA_STRLEN, JSONATA_LENIENT, &error);
  jsonata_expression* expression = compile("z");
  jsonata_value* list = jsonata_evaluate(expression, document, NULL, &error);
  jsonata_value* name = jsonata_value_member(document, "name", JSONATA_STRLEN, &error);
  size_t size = 0;
  CHECK(bytes_are(jsonata_value_key(document, 1, &size, &error), &size, "name"));
  CHECK(jsonata_value_key(document, 2, &size, &error) == NULL && failed_with("X3002"));
  CHECK(text_is(jsonata_value_to_json(document, JSONATA_PRETTY | JSONATA_SORT_KEYS, &error),
                "{\n  \"name\": \"\",\n  \"z\": [\n    true,\n    1.5,\n    9007199254740993\n  ]\n}"));
  jsonata_expression_free(expression);
  jsonata_value_free(document);

  CHECK(jsonata_value_type(list) == JSONATA_ARRAY && jsonata_value_size(list) == 3);
  jsonata_value* items[4];
  for (size_t index = 0; index < 4; ++index) items[index] = jsonata_value_at(list, index, &error);
  jsonata_value_free(list);
  bool truth = false;
  double number = 0;
  int64_t integer = 0;
  CHECK(jsonata_value_as_bool(items[0], &truth, &error) && truth);
  CHECK(jsonata_value_as_number(items[1], &number, &error) && number == 1.5);
  CHECK(jsonata_value_as_integer(items[2], &integer, &error) && integer == INT64_C(9007199254740993));
  CHECK(jsonata_value_type(items[3]) == JSONATA_MISSING);
  CHECK(bytes_are(jsonata_value_as_string(name, &size, &error), &size, ""));
  CHECK(!jsonata_value_as_integer(items[1], &integer, &error) && failed_with("X3002"));
  for (size_t index = 0; index < 4; ++index) jsonata_value_free(items[index]);
  jsonata_value_free(name);
}

static void test_making_values(void) {
  const char* const keys[] = {"a", "b", "c", "d", "e", "f"};
  jsonata_value* parts[] = {
      jsonata_value_new_null(),    jsonata_value_new_bool(true),         jsonata_value_new_number(0.5),
      jsonata_value_new_missing(), jsonata_value_new_integer(INT64_MIN), jsonata_value_new_string("x\0y", 3, &error)};
  const jsonata_value* const* borrowed = (const jsonata_value* const*)parts;
  CHECK(value_is(jsonata_value_new_array(borrowed, 6, &error), "[null,true,0.5,-9223372036854775808,\"x\\u0000y\"]"));
  CHECK(value_is(jsonata_value_new_object(keys, borrowed, 4, &error), "{\"a\":null,\"b\":true,\"c\":0.5}"));
  CHECK(value_is(jsonata_value_new_array(NULL, 0, &error), "[]"));
  CHECK(value_is(jsonata_value_copy(parts[1]), "true"));
  CHECK(jsonata_value_new_string("\xff", 1, &error) == NULL && failed_with("X1003"));
  CHECK(jsonata_value_new_array(NULL, 1, &error) == NULL && failed_with("X3002"));
  for (size_t index = 0; index < 6; ++index) jsonata_value_free(parts[index]);
}

static const char* const endless = "($spin := function($n) { $spin($n + 1) }; $spin(0))";

static void test_options(void) {
  jsonata_options* options = jsonata_options_new();
  bind(options, "rate", jsonata_value_new_integer(1));
  bind(options, "rate", jsonata_value_new_integer(2));
  CHECK(jsonata_options_set_now(options, 86400000, &error));
  CHECK(!jsonata_options_set_now(options, INT64_MAX, &error) && failed_with("X1002"));
  CHECK(text_is(run("[$rate, $now()]", "{}", options), "[2,\"1970-01-02T00:00:00.000Z\"]"));

  jsonata_options_set_seed(options, 7);
  char* first = run("$random()", "{}", options);
  CHECK(first != NULL && text_is(run("$random()", "{}", options), first));
  jsonata_text_free(first);

  jsonata_options_set_timeout(options, UINT64_MAX);
  CHECK(text_is(run("$count([1..100000].($ + 1))", "{}", options), "100000"));
  jsonata_options_set_max_sequence(options, 10);
  CHECK(run("[1..11]", "{}", options) == NULL && failed_with("D2015"));
  jsonata_options_set_max_memory(options, 1 << 20);
  CHECK(run("$pad('', 5000000)", "{}", options) == NULL && failed_with("X2003"));
  jsonata_options_set_max_depth(options, 5);
  CHECK(run("($f := function($n) { $n ? 1 + $f($n - 1) : 0 }; $f(9))", "{}", options) == NULL && failed_with("D1011"));
  jsonata_options_set_timeout(options, 10);
  CHECK(run(endless, "{}", options) == NULL && failed_with("D1012"));
  jsonata_options_free(options);
}

static void test_cancellation(void) {
  jsonata_options* options = jsonata_options_new();
  jsonata_cancellation* cancellation = jsonata_cancellation_new();
  jsonata_options_set_cancellation(options, cancellation);
  CHECK(text_is(run("1", "{}", options), "1"));
  jsonata_expression* expression = compile(endless);
  jsonata_stream* stream = jsonata_stream_new(expression, options, 0, &error);
  jsonata_cancel(cancellation);
  jsonata_cancellation_free(cancellation);
  CHECK(run(endless, "{}", options) == NULL && failed_with("X2004"));
  jsonata_options_set_cancellation(options, NULL);
  CHECK(text_is(run("1", "{}", options), "1"));
  jsonata_options_free(options);
  CHECK(!jsonata_stream_map(stream, "{}", 2, &error) && failed_with("X2004"));
  jsonata_stream_free(stream);
  jsonata_expression_free(expression);
}

static jsonata_value* apply(void* data, const jsonata_value* const* arguments, size_t count, jsonata_error** failure) {
  (void)data;
  return jsonata_value_call(arguments[0], arguments + 1, count - 1, failure);
}

/* Fails with the message in `data`, if there is one. */
static jsonata_value* refuse(void* data, const jsonata_value* const* arguments, size_t count, jsonata_error** failure) {
  (void)arguments;
  (void)count;
  if (data != NULL) *failure = jsonata_error_new("APP1", data);
  return NULL;
}

static void count_release(void* data) { ++*(int*)data; }

static void test_host_functions(void) {
  int releases = 0;
  char message[] = "not today";
  jsonata_options* options = jsonata_options_new();
  bind(options, "apply", jsonata_value_new_function(apply, "<fx>", &releases, count_release, &error));
  bind(options, "refuse", jsonata_value_new_function(refuse, NULL, message, NULL, &error));
  bind(options, "silent", jsonata_value_new_function(refuse, NULL, NULL, NULL, &error));
  CHECK(text_is(run("$apply(function($n) { $n * 2 }, n)", "{\"n\": 21}", options), "42"));
  CHECK(run("$apply(1, 2)", "{}", options) == NULL && failed_with("T0410"));
  CHECK(run("$apply($error, 'no')", "{}", options) == NULL && failed_with("D3137"));
  CHECK(run("$refuse()", "{}", options) == NULL && strcmp(jsonata_error_message(error), message) == 0 &&
        failed_with("APP1"));
  CHECK(run("$silent()", "{}", options) == NULL && failed_with("X3001"));
  CHECK(releases == 0);
  jsonata_options_free(options);
  CHECK(releases == 1);
  CHECK(jsonata_value_new_function(apply, "<n<n>>", &releases, count_release, &error) == NULL && failed_with("S0401"));
  CHECK(releases == 2);
}

static void test_streams(void) {
  size_t size = 0;
  jsonata_expression* expression = compile("n ? 'n=' & (n + 1)");
  jsonata_stream* stream = jsonata_stream_new(expression, NULL, JSONATA_RAW_STRINGS, &error);
  jsonata_expression_free(expression);
  CHECK(jsonata_stream_map(stream, "{\"n\":1}\n{}\n{\"n\":2}", JSONATA_STRLEN, &error));
  CHECK(bytes_are(jsonata_stream_output(stream, &size), &size, "n=2\nn=3\n"));

  CHECK(!jsonata_stream_map(stream, "{\"n\":5}\n{\"n\":\"x\"}\n{\"n\":6}\n", JSONATA_STRLEN, &error));
  CHECK(failed_with("T2001") && jsonata_stream_document_offset(stream) == 8);
  CHECK(bytes_are(jsonata_stream_output(stream, &size), &size, "n=6\n"));
  CHECK(!jsonata_stream_map(stream, "{\"n\":", JSONATA_STRLEN, &error) && failed_with("X2001"));

  CHECK(jsonata_stream_map(stream, NULL, 0, &error));
  CHECK(bytes_are(jsonata_stream_output(stream, &size), &size, ""));
  jsonata_stream_free(stream);
}

static void test_feeding(void) {
  size_t size = 0;
  jsonata_expression* expression = compile("n.($ + 1)");
  jsonata_stream* stream = jsonata_stream_new(expression, NULL, JSONATA_SPLIT_ARRAYS, &error);
  jsonata_expression_free(expression);
  CHECK(jsonata_stream_feed(stream, "{\"n\": [1, 2", JSONATA_STRLEN, false, &error));
  CHECK(jsonata_stream_feed(stream, "0]} {\"n\"", JSONATA_STRLEN, false, &error));
  CHECK(bytes_are(jsonata_stream_output(stream, &size), &size, "2\n21\n"));
  CHECK(!jsonata_stream_feed(stream, ": 1", JSONATA_STRLEN, true, &error) && failed_with("X2001"));
  CHECK(jsonata_stream_document_offset(stream) == 15);

  CHECK(!jsonata_stream_select_items(stream, "a[0]", JSONATA_STRLEN, &error) && failed_with("X1004"));
  CHECK(jsonata_stream_select_items(stream, "a", JSONATA_STRLEN, &error));
  CHECK(jsonata_stream_feed(stream, "{\"a\": [{\"n\": 1}, {\"n", JSONATA_STRLEN, false, &error));
  CHECK(bytes_are(jsonata_stream_output(stream, &size), &size, "2\n"));
  CHECK(!jsonata_stream_feed(stream, "\": 2}, {\"n\": \"x\"}]}", JSONATA_STRLEN, true, &error) && failed_with("T2001"));
  CHECK(bytes_are(jsonata_stream_output(stream, &size), &size, "3\n"));
  CHECK(jsonata_stream_items_read(stream) == 3 && jsonata_stream_document_offset(stream) == 27);

  CHECK(jsonata_stream_map(stream, "{\"a\": {\"n\": 5}}", JSONATA_STRLEN, &error));
  CHECK(bytes_are(jsonata_stream_output(stream, &size), &size, "6\n"));
  CHECK(!jsonata_stream_map(stream, "{\"b\": []}", JSONATA_STRLEN, &error) && failed_with("X2006"));
  jsonata_stream_free(stream);
}

static void test_building_and_walking(void) {
  size_t size = 0;
  jsonata_builder* builder = jsonata_builder_new();
  jsonata_builder_begin_object(builder);
  jsonata_builder_key(builder, "parts", JSONATA_STRLEN);
  jsonata_builder_begin_array(builder);
  jsonata_builder_add_bool(builder, true);
  jsonata_builder_add_number(builder, 2.5);
  jsonata_builder_add_integer(builder, "9007199254740993", JSONATA_STRLEN);
  jsonata_builder_add_string(builder, "text", 2);
  jsonata_builder_add_null(builder);
  jsonata_builder_end(builder);
  jsonata_builder_end(builder);
  jsonata_value* value = jsonata_builder_finish(builder, &error);

  const jsonata_view whole = jsonata_value_view(value);
  CHECK(bytes_are(jsonata_view_text(jsonata_view_keys(whole, &size)[0], &size), &size, "parts"));
  const jsonata_view* parts = jsonata_view_items(jsonata_view_values(whole, &size)[0], &size);
  CHECK(size == 5 && jsonata_view_truth(parts[0]) && jsonata_view_number(parts[1]) == 2.5);
  CHECK(bytes_are(jsonata_view_digits(parts[2], &size), &size, "9007199254740993"));
  CHECK(bytes_are(jsonata_view_text(parts[3], &size), &size, "te"));
  CHECK(jsonata_view_type(parts[4]) == JSONATA_NULL);

  jsonata_builder_add(builder, value);
  jsonata_builder_end(builder);
  jsonata_builder_add_string(builder, "\xff", 1);
  CHECK(jsonata_builder_finish(builder, &error) == NULL && failed_with("X3002"));
  jsonata_builder_free(builder);
  jsonata_value_free(value);
}

static void test_paths(void) {
  jsonata_expression* expression = compile("order.(id & name)");
  jsonata_value* paths = jsonata_expression_paths(expression, NULL, &error);
  char* json = jsonata_value_to_json(paths, 0, &error);
  CHECK(strcmp(json, "[\"order.id\",\"order.name\"]") == 0);
  jsonata_text_free(json);
  jsonata_value_free(paths);
  jsonata_expression_free(expression);
}

static void test_imports(void) {
  const jsonata_import imports[] = {{"half", "function($n) { $n / 2 }", JSONATA_STRLEN, "half.jsonata"}};
  jsonata_expression* expression = jsonata_compile_with_imports("$half($)", JSONATA_STRLEN, imports, 1, 0, &error);
  char* json = jsonata_transform(expression, "8", JSONATA_STRLEN, NULL, &error);
  CHECK(strcmp(json, "4") == 0);
  CHECK(jsonata_transform(expression, "true", JSONATA_STRLEN, NULL, &error) == NULL);
  CHECK(strcmp(jsonata_error_file(error), "half.jsonata") == 0 && failed_with("T2001"));
  CHECK(jsonata_compile_with_imports("1", JSONATA_STRLEN, NULL, 1, 0, &error) == NULL && failed_with("X3002"));
  jsonata_text_free(json);
  jsonata_expression_free(expression);
}

int main(void) {
  test_transform();
  test_errors();
  test_reading_values();
  test_making_values();
  test_options();
  test_cancellation();
  test_host_functions();
  test_streams();
  test_feeding();
  test_building_and_walking();
  test_paths();
  test_imports();
  CHECK(error == NULL);
  return failures == 0 ? 0 : 1;
}
