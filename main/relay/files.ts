import * as z from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import { fromJsonText } from '../../shared/json.ts';
import { decodeText } from '../../shared/text.ts';
import { describeMismatch } from '../postchain/mismatch.ts';
import { ABORT_EARLY } from '../postchain/shapes.ts';

export const MAX_FILE_BYTES = 16 * 2 ** 20;
const VERSION = 1;

const Envelope = z.looseObject({ format: z.string(), version: z.int().positive() });

export class InvalidRelayFileError extends LatchkeyError {
  override name = 'InvalidRelayFileError';
}

/** A kind of JSON file that names its format and its version. `noun` is what messages call it. */
export function fileFormat<Shape extends z.ZodType<object, object>>(
  format: string,
  noun: string,
  shape: Shape,
) {
  const refuse = (message: string): never => {
    throw new InvalidRelayFileError(message);
  };
  return {
    format: (content: z.input<Shape>) =>
      `${JSON.stringify({ format, version: VERSION, ...content }, null, 2)}\n`,

    parse(file: string | Uint8Array): z.output<Shape> {
      if (file.length > MAX_FILE_BYTES) refuse(`The file is over 16 MiB, so it is no ${noun}.`);
      const json = fromJsonText((typeof file === 'string' ? file : decodeText(file)).trim());
      if (json === undefined) refuse(`The file is not valid JSON. If it is a ${noun}, get a fresh copy.`);
      const envelope = Envelope.safeParse(json).data;
      if (envelope?.format !== format) return refuse(`This is JSON, but not a Latchkey ${noun}.`);
      if (envelope.version > VERSION) refuse(`A newer Latchkey wrote this ${noun}. Update Latchkey.`);
      const parsed = shape.safeParse(json, ABORT_EARLY);
      return parsed.success
        ? parsed.data
        : refuse(`The ${noun} is damaged: ${describeMismatch(parsed.error)}.`);
    },
  };
}
