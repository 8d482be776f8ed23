import { displayPath, type Source } from '../places/source.js';
import { redact } from './redaction.js';

/** Where warnings go. `console` fits, and so do the loggers of pino and winston. */
export interface Logger {
  warn(message: string): void;
}

export type Warn = (message: string, source?: Source) => void;

const standardError: Logger = {
  warn(message) {
    console.warn(`beanwire: ${message}`);
  },
};

export function warnThrough(logger: Logger = standardError): Warn {
  return (message, source) => {
    const place = source ? `${displayPath(source.file)}:${source.line}:${source.column} ` : '';
    logger.warn(place + redact(message, source));
  };
}
