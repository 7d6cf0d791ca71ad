import js from '@eslint/js';
import typescript from 'typescript-eslint';

const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

export default [
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    rules: {
      // The type checker knows the globals, and finds an undefined name.
      'no-undef': 'off',
      eqeqeq: 'error',
      'no-restricted-properties': [
        'error',
        ...markupSinks.map((property) => ({ property, message: "Users' text must stay text: use page/dom.ts." })),
      ],
    },
  },
];
