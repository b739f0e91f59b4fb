core_sources += files(
  'barcode.c',
  'label.c',
)
