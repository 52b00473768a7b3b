// Lines of `token,name,uid,"group,group"`. No error here quotes the file.
import { createHash } from 'node:crypto';
import type { TokenAuthenticator, User } from '../../runtime/access.js';
import { UserError } from '../../runtime/errors/user-error.js';

/** Looking up a hash takes a time that says nothing of any token. */
const hashOf = (token: string) => createHash('sha256').update(token).digest('base64');

function* recordsOf(text: string): Generator<{ line: number; fields: string[] }> {
  const field = /(?:"([^"]*(?:""[^"]*)*)"|([^",\r\n]*))(,|\r?\n|\r?$)/y;
  let fields: string[] = [];
  let line = 1;
  while (field.lastIndex < text.length || fields.length > 0) {
    const match = field.exec(text);
    if (!match) throw new UserError(`line ${line}: a quotation mark is out of place`);
    const [whole, quoted, bare = '', end] = match;
    fields.push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ',') {
      if (fields.length > 1 || fields[0]?.trim()) yield { line, fields };
      fields = [];
    }
    line += whole.split('\n').length - 1;
  }
}

/** Of two lines with one token the later holds, and a line without a token is passed over. */
export function tokenFile(text: string): TokenAuthenticator {
  const users = new Map<string, User>();
  for (const { line, fields } of recordsOf(text)) {
    const [token, name = '', uid, groups = ''] = fields;
    if (uid === undefined)
      throw new UserError(
        `line ${line}: there must be at least 3 columns (token, user name, user uid), separated by commas`,
      );
    // Kubernetes keeps such a space, and so makes a user or a group that no binding names.
    if ([token, name, uid, ...groups.split(',')].some((value) => value !== value?.trim()))
      throw new UserError(`line ${line}: a value begins or ends with a space; remove it`);
    if (token)
      users.set(hashOf(token), { name, ...(uid && { uid }), groups: groups.split(',').filter(Boolean) });
  }
  return (token) => {
    const user = users.get(hashOf(token));
    return user && { user };
  };
}
