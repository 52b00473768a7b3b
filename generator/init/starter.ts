interface StarterFile {
  readonly file: string;
  readonly text: string;
  /** What a file that is already there lacks, if the project is to work. */
  readonly advise?: (text: string) => string | undefined;
  /** The file that this one is wrong without. */
  readonly belongsTo?: string;
}

const schemaFile = 'schemas/shop.example.com/widget.yaml';

const schema = `apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: widgets.shop.example.com
spec:
  group: shop.example.com
  scope: Namespaced
  names:
    kind: Widget
    plural: widgets
    singular: widget
    shortNames: [wd]
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - { name: Cents, type: integer, jsonPath: .spec.cents }
        - { name: Colour, type: string, jsonPath: .spec.colour }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          description: Something that the shop sells.
          type: object
          required: [spec]
          properties:
            spec:
              description: What the widget should be.
              type: object
              required: [cents]
              properties:
                cents:
                  description: The price, in cents.
                  type: integer
                  format: int32
                  minimum: 0
                colour:
                  description: The colour of its paint.
                  type: string
                  enum: [red, green, blue]
                  default: red
            status:
              description: What has been seen of the widget.
              type: object
              properties:
                inStock:
                  description: How many are on the shelf.
                  type: integer
                  format: int32
`;

const hooks = `import { field, type FieldError } from 'kindsmith/hooks';
import type { Widget } from '../../generated/shop.example.com/v1/types.js';

/** Runs on each write, beside the checks of the schema. */
export function validate(widget: Widget): FieldError[] {
  const { cents } = widget.spec;
  return cents % 5 === 0 ? [] : [field.invalid('spec.cents', cents, 'must be a multiple of 5')];
}
`;

const example = `apiVersion: shop.example.com/v1
kind: Widget
metadata:
  name: sprocket
spec:
  cents: 250
`;

const tsconfig = `{
  "compilerOptions": {
    "target": "ES2023",
    "module": "NodeNext",
    "strict": true,
    "verbatimModuleSyntax": true,
    "skipLibCheck": true,
    "noEmit": true
  },
  "include": ["generated", "schemas"]
}
`;

function adviseOnManifest(text: string): string | undefined {
  const lacking = [
    ...(/"type"\s*:\s*"module"/.test(text) ? [] : ['"type": "module"']),
    ...(/"kindsmith"\s*:/.test(text) ? [] : ['kindsmith as a dependency']),
  ];
  return lacking.length > 0 ? `for tsc, it needs ${lacking.join(' and ')}` : undefined;
}

/** The files of a new project. `source` tells npm where to get kindsmith. */
export function starterFiles(name: string, source: string): StarterFile[] {
  const manifest = {
    name,
    private: true,
    type: 'module',
    scripts: { generate: 'kindsmith generate', start: 'kindsmith generate && kindsmith serve' },
    dependencies: { kindsmith: source },
  };
  return [
    { file: schemaFile, text: schema },
    { file: 'schemas/shop.example.com/widget.hooks.ts', text: hooks, belongsTo: schemaFile },
    { file: 'examples/widget.yaml', text: example, belongsTo: schemaFile },
    {
      file: 'package.json',
      text: `${JSON.stringify(manifest, null, 2)}\n`,
      advise: adviseOnManifest,
    },
    {
      file: 'tsconfig.json',
      text: tsconfig,
      advise: () => 'for tsc, it needs to include generated/ and schemas/',
    },
    { file: '.gitignore', text: 'node_modules/\n.kindsmith/\n' },
  ];
}
