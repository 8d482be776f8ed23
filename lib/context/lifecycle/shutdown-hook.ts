/** The exit codes that a shell reports for a process that these signals have ended. */
const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };

type Signal = keyof typeof EXIT_CODES;

const SIGNALS = Object.keys(EXIT_CODES) as Signal[];

interface Closable {
  close(): Promise<void>;
}

const contexts = new Set<Closable>();

/** All contexts share one listener, so that the process ends only when the last of them has closed. */
export function closeOnSignal(context: Closable): void {
  if (contexts.size === 0) for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  contexts.add(context);
}

export function forgetOnSignal(context: Closable): void {
  if (contexts.delete(context) && contexts.size === 0) stopListening();
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

function onSignal(signal: NodeJS.Signals): void {
  // A second signal then ends the process at once, as an impatient user expects.
  stopListening();
  // A program that listens for the signal itself also decides itself when to exit.
  const isHandledElsewhere = process.listenerCount(signal) > 0;
  void closeAll().then(() => {
    if (!isHandledElsewhere) process.exit(EXIT_CODES[signal as Signal]);
  });
}

async function closeAll(): Promise<void> {
  for (const context of [...contexts].reverse()) await context.close();
}
