/** Something to tell the author about a source file. Only an error stops generation. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  /** Relative to the project, with forward slashes. */
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
  /** Lines that show the fault. */
  readonly excerpt?: readonly string[];
  /** What to do about it. */
  readonly advice?: string;
}

/** Keeps a user's text from breaking the line, steering the terminal or reordering what is shown. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** `schemas/a.yaml:12:7: error: …`, with the advice indented on a second line. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, file, line, column, message, excerpt = [], advice } = diagnostic;
  const place = [file, line, line && column].filter((part) => part !== undefined).join(':');
  const below = [...excerpt, ...(advice ? [advice] : [])];
  return [`${place}: ${severity}: ${message}`, ...below].map(printable).join('\n  ');
}
