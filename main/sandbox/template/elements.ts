import { readFileSync, statSync } from 'node:fs';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import * as z from 'zod';
import { LatchkeyError, systemCodeOf } from '../../../shared/errors.ts';
import { decodeText, visible } from '../../../shared/text.ts';

const MAX_FILE_BYTES = 16 * 2 ** 20;

export class InvalidTemplateError extends LatchkeyError {
  override name = 'InvalidTemplateError';
}

export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
  /** Refuses the file for a fault of this element, and says where it stands. */
  refuse(fault: string): never;
}

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  ignoreDeclaration: true,
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
});

/** The parser gives a node as `{ [tag]: children, ':@': attributes }`, or as `{ '#text': text }`. */
const nodes = z.array(
  z.looseObject({ '#text': z.string().optional(), ':@': z.record(z.string(), z.string()).optional() }),
);

/** The root element of an XML file. */
export function readXml(path: string): Element {
  const refuse = (fault: string): never => {
    throw new InvalidTemplateError(visible(`${path}: ${fault}.`));
  };
  const text = decodeText(read(path, refuse)).replace(/\cZ$/, '').trim();
  if (text === '') refuse('it is empty');
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) refuse(`it is not XML (line ${verdict.err.line}: ${verdict.err.msg})`);
  let content: unknown;
  try {
    content = parser.parse(text);
  } catch (error) {
    refuse(`it cannot be read as XML (${error instanceof Error ? error.message : error})`);
  }
  const [root, second] = toElement('', {}, content, refuse).children;
  return root && !second ? root : refuse('it must have exactly one root element');
}

function read(path: string, refuse: Element['refuse']): Uint8Array {
  try {
    const found = statSync(path);
    if (found.isFile() && found.size <= MAX_FILE_BYTES) return readFileSync(path);
  } catch (error) {
    const code = systemCodeOf(error);
    return refuse(code === 'ENOENT' ? 'there is no such file' : `it cannot be read (${code})`);
  }
  return refuse('it is not an ordinary file of at most 16 MiB');
}

function toElement(
  name: string,
  attributes: Element['attributes'],
  content: unknown,
  refuse: Element['refuse'],
): Element {
  const parts = nodes.parse(content);
  const children = parts.flatMap(({ '#text': _, ':@': own = {}, ...tags }) =>
    Object.entries(tags).map(([tag, inner]) => {
      const label = own.name ?? own.height ?? own.module ?? own.key;
      const place = label === undefined ? `<${tag}>` : `<${tag} "${label}">`;
      return toElement(tag, own, inner, (fault) =>
        refuse(`${place}${fault.startsWith('<') ? '' : ' '}${fault}`),
      );
    }),
  );
  return { name, attributes, children, text: parts.map((part) => part['#text'] ?? '').join(''), refuse };
}

export function attribute(element: Element, name: string): string {
  return element.attributes[name] ?? element.refuse(`lacks the attribute ${name}`);
}

/** A mistyped element must not pass for an absent one. */
export function childrenOf(element: Element, ...allowed: string[]): Element[] {
  const stray = element.children.find(({ name }) => !allowed.includes(name));
  stray?.refuse(`does not belong there: expected <${allowed.join('> or <')}>`);
  return element.children;
}
