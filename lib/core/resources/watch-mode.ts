/** Under `node --watch`, has a change of the file restart the program. Node reports its modules in the same way. */
export function restartOnChange(file: string): void {
  if (process.env.WATCH_REPORT_DEPENDENCIES && process.connected) process.send?.({ 'watch:require': [file] });
}
