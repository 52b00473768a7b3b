import { field, type Context, type FieldError } from 'kindsmith/hooks';
import { flags, type Override } from '../../generated/flags.example.com/v1/client.js';

export async function validate({ spec }: Override, { client }: Context): Promise<FieldError[]> {
  return (await flags(client).find(spec.flag)) ? [] : [field.notFound('spec.flag', spec.flag)];
}
