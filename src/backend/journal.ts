import { writeXml } from '../formats/xml.js';
import { blaming, describeError } from '../io/errors.js';
import { readBytes } from '../io/input.js';
import { collect, type Producer, writeAtomically, writeStdout } from '../io/output.js';
import { limits } from '../journal/limits.js';
import { readRecordLog } from '../journal/read-records.js';
import { recordLogName } from '../journal/records.js';
import { type Action, decoded, reply } from './protocol.js';

const couldNotWrite = 2;

function journalXml(raw = false): Producer {
  const journal = blaming(recordLogName, () => readRecordLog(readBytes(recordLogName, limits.bytes), '.'));
  return (out) => {
    writeXml(journal, out, raw);
  };
}

const printJournalXml: Action = ([style]) => {
  writeStdout(journalXml(style === 'raw'));
  return 0;
};

/** Writes journal.xml, through the template if there is one. If that fails, the plain journal is better than none. */
const writeJournalXml: Action = async ([template]) => {
  const xml = journalXml();
  let content: Producer | Buffer = xml;
  let status = 0;
  if (template) {
    const { findTemplate, transform } = await import('../formats/xslt.js');
    try {
      content = await transform(collect(xml), findTemplate(decoded(template)));
    } catch (error) {
      reply('error', describeError(error));
      status = 1;
    }
  }
  try {
    writeAtomically('journal.xml', content);
  } catch (error) {
    reply('error', describeError(error));
    return couldNotWrite;
  }
  return status;
};

export const actions = { write: writeJournalXml, print: printJournalXml };
