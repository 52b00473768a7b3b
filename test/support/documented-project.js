import { crd, object } from './schemas.js';

export const HOSTILE = `</pre></script><img src=x onerror="window.owned=1"><a href="https://example.invalid">'&amp;`;

const text = { type: 'string' };
const money = { $ref: '#/definitions/Money' };

const spec = object(
  {
    price: { ...money, description: 'What one costs.' },
    deposit: money,
    code: { type: 'string', pattern: '^[A-Z]{3}-\\d{4}$', 'x-kindsmith-immutable': true },
    colour: { type: 'string', enum: ['red', 'green'], default: 'red' },
    tags: {
      type: 'array',
      items: text,
      'x-kubernetes-list-type': 'set',
      'x-kindsmith-canonical': ['sorted'],
    },
    assembly: { $ref: '#/definitions/Part' },
    port: { 'x-kubernetes-int-or-string': true, nullable: true },
    extras: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true },
  },
  {
    required: ['price', 'code'],
    'x-kubernetes-validations': [{ rule: 'self.price.cents >= 100', message: 'must cost a whole unit' }],
  },
);

const status = object({
  replicas: { type: 'integer' },
  conditions: { type: 'array', 'x-kindsmith-conditions': true },
});

const restart = {
  name: 'restart',
  description: 'Turns it off and on.',
  request: object({ graceSeconds: { type: 'integer', minimum: 5 } }, { required: ['graceSeconds'] }),
  response: object({ refund: money }),
};

const gadget = {
  ...crd(
    'Gadget',
    {
      v1: {
        properties: { spec, status },
        root: { description: 'A thing with parts.' },
        subresources: { status: {} },
        additionalPrinterColumns: [{ name: 'Price', type: 'integer', jsonPath: '.spec.price.cents' }],
        'x-kindsmith-actions': [restart],
      },
      v1beta1: { properties: { spec, status }, deprecated: true },
    },
    { 'x-kindsmith-ttl': '90m' },
  ),
  definitions: {
    Money: object({ cents: { type: 'integer', minimum: 0 } }, { required: ['cents'] }),
    Part: object({ serial: text, parts: { type: 'array', items: { $ref: '#/definitions/Part' } } }),
  },
};

const trap = crd('Trap', {
  v1: {
    root: { description: HOSTILE },
    deprecated: true,
    deprecationWarning: HOSTILE,
    additionalPrinterColumns: [
      { name: HOSTILE, type: 'string', description: HOSTILE, jsonPath: '.spec.bait' },
    ],
    properties: {
      spec: object({
        [HOSTILE]: text,
        bait: {
          type: 'string',
          description: `\`${HOSTILE}\` **${HOSTILE}**\n\n* ${HOSTILE}`,
          enum: [HOSTILE],
          default: HOSTILE,
          'x-kubernetes-validations': [{ rule: `self != '<b>'`, message: HOSTILE }],
        },
      }),
    },
  },
});

/** A project with shared and recursive definitions, an action, declared behaviour, and hostile text. */
export const documentedProject = {
  'schemas/gadget.json': JSON.stringify(gadget),
  'schemas/gadget.hooks.ts': 'export const restart = () => ({ refund: { cents: 1 } });\n',
  'schemas/trap.json': JSON.stringify(trap),
};
