/** The server puts the user's words in backticks, which VS Code shows raw outside Markdown. */
export function quoted(message: string): string {
  return message.replace(/`([^`]+)`/g, (_, words: string) => (/^(['"<]).*(['">])$/.test(words) ? words : `‘${words}’`));
}
