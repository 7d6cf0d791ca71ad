/* The C counterpart of main.cpp, with the same output. */
#include <jsonata/jsonata.h>
#include <stdio.h>

int main(void) {
  jsonata_error* error = NULL;
  jsonata_expression* mapping =
      jsonata_compile("$uppercase($replace(name, /\\s+/, '-')) & ' ' & 2 * $sum(prices)", JSONATA_STRLEN, 0, NULL);
  char* json = jsonata_transform(mapping, "{\"name\": \"café  noir\", \"prices\": [2, 3]}", JSONATA_STRLEN, NULL, NULL);
  if (json == NULL || jsonata_compile("1 +", JSONATA_STRLEN, 0, &error) != NULL) return 1;
  printf("%s\n%s\n", json, jsonata_error_code(error));
  jsonata_error_free(error);
  jsonata_text_free(json);
  jsonata_expression_free(mapping);
  return 0;
}
