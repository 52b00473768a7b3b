/** A fault that the person running a command can mend. It is printed as it is, without a stack. */
export class UserError extends Error {
  override readonly name = 'UserError';
}
