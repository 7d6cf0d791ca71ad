/* Marks what the shared library exports. Everything else in it is hidden. */
#ifndef JSONATA_EXPORT_H
#define JSONATA_EXPORT_H

#define JSONATA_API __attribute__((visibility("default")))

#endif
