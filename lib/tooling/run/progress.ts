import type { Container } from '../../beans/container.js';
import { now } from '../../beans/creation/tracking/timings.js';
import { scopeOf } from '../../beans/definition/bean-definition.js';
import { oneLine, standardError } from '../output/terminal.js';

/** A start that is quicker than this shows nothing. */
const PATIENCE_MS = 1000;
const ON_TERMINAL_MS = 100;
const IN_LOG_MS = 10_000;
const CLEAR_LINE = '\r\x1b[K';

/** `'pool' (its init method 'connect')`, or nothing if no bean is being waited for. */
export function describeWaits({ userCode }: Container): string | undefined {
  const [oldest] = userCode.waits;
  const others = userCode.waits.size - 1;
  return oldest && `${oldest.label} (${oldest.step})${others > 0 ? ` and ${others} more` : ''}`;
}

/** On a terminal one line that changes, and in a log a line now and then. Gives the function that ends it. */
export function showProgress(container: Container, begun: number): () => void {
  const { stream } = standardError;
  const isLive = stream.isTTY && process.env.TERM !== 'dumb';
  let isShown = false;
  const show = (): void => {
    const line = oneLine(describeProgress(container, begun));
    // The cursor goes back to the start, so that what the application prints takes the line's place.
    if (isLive) standardError.write(`${CLEAR_LINE}${line.slice(0, (stream.columns || 200) - 1)}\r`);
    else standardError.line(line);
    isShown = true;
    timer = setTimeout(show, isLive ? ON_TERMINAL_MS : IN_LOG_MS).unref();
  };
  let timer = setTimeout(show, PATIENCE_MS).unref();
  return () => {
    clearTimeout(timer);
    if (isLive && isShown) standardError.write(CLEAR_LINE);
  };
}

function describeProgress(container: Container, begun: number): string {
  const { definitions, merged, singletons } = container;
  const eager = definitions.names().filter((name) => {
    const definition = merged.tryLocal(name);
    return definition && !definition.abstract && !definition.lazyInit && scopeOf(definition) === 'singleton';
  });
  const built = eager.filter((name) => singletons.has(name)).length;
  const waits = describeWaits(container);
  const seconds = ((now() - begun) / 1000).toFixed(1);
  return `Starting for ${seconds} s: ${built} of ${eager.length} beans built${waits ? `, waiting for ${waits}` : ''}`;
}
