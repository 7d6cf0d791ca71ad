// The numbers of `native/protocol.hpp`, which explains them.
'use strict';

const Tag = Object.freeze({
  missing: 0,
  null: 1,
  false: 2,
  true: 3,
  integer: 4,
  double: 5,
  string: 6,
  array: 7,
  object: 8,
  lambda: 9,
  key: 10,
  end: 11,
  endOpaque: 12,
  repeat: 13,
  function: 14,
  document: 15,
  wideString: 16,
  thing: 17,
  keep: 18,
  kept: 19,
});

const Command = Object.freeze({ evaluate: 0, transform: 1, stream: 2, return: 3, throw: 4, invoke: 5 });

const Message = Object.freeze({
  result: 0,
  text: 1,
  failure: 2,
  call: 3,
  toJson: 4,
  isTruthy: 5,
  output: 6,
  tooLong: 7,
});

module.exports = { Tag, Command, Message };
