import type { Catalogue } from '../core/diagnostics'

export const loadCodes = {
  'load-cycle': path => [
    `Loads wait for each other: ${path}.`,
    'Let one of these loaders not await the other. Take the other entry in the creator, with get(() => id).',
  ],
  'long-chain': path => [
    `Entries lead to each other more than 32 times: ${path}.`,
    'Take the next entry in a computed, so that it loads only when it is shown.',
  ],
  'reserved-member': member => [
    `The creator returned a member ${member}. The entry has one of that name already.`,
    'Give the member another name.',
  ],
  'bad-batch': () => [
    'The function of inBatches() answered with neither an array nor a Map.',
    'Return the list of records itself, such as answer.items, or a Map from id to record.',
  ],
  'bad-batch-record': key => [
    `A record in the answer of a batch has no "${key}".`,
    'Name the field that holds the id with inBatches(fetch, { key }), or return a Map from id to record.',
  ],
  'bad-row': key => [
    `A record has no "${key}".`,
    'Name the field that holds the id with the option key, and leave no gaps in a page.',
  ],
  'bad-key': fault => [
    `A record's id cannot be worked out: ${fault}.`,
    'Give the option key a function that returns the whole id of every record: mail => ({ account: mail.account, id: mail.id }).',
  ],
  'not-in-batch': id => [
    `The answer of its batch has no record for id ${id}.`,
    'Show the entry\'s error. If the record exists, check the key of inBatches() and the id\'s type.',
  ],
  'batch-id-type': id => [
    `A batch was asked for id ${id}, and answered with its twin of another type. 7 and '7' are different ids.`,
    'Convert the ids, or the keys of the answer, so that both have one type.',
  ],
  'still-waiting': path => [
    `${path} has been awaited for 10 seconds.`,
    'Check its request. If its loader awaits a load that leads back to it, let one of them not wait.',
  ],
  'load-order': id => [
    `For id ${id} the creator called useEntryData() more or less often than on the server, so a load may have another's data.`,
    'Give each call a key: useEntryData(\'comments\', handler).',
  ],
  'still-loading': id => [
    `The server rendered id ${id} while it was loading.`,
    'Write await store.load(id) in setup.',
  ],
  'request-loop': id => [
    `Id ${id} has failed, or was cleared in mid-load, three times in a row, so its next loads wait.`,
    'After a 401, leave the page before clearCacheStores(). Show an error in place of what failed, and do not remount it.',
  ],
  'many-requests': count => [
    `It has made ${count} requests at once, one for each id.`,
    'Wrap the loader in inBatches(), or let a list store bring the rows.',
  ],
  'timeout': id => [
    `The request for id ${id} took longer than the option timeout allows. For a load the default is 60 seconds.`,
    'Show the error and let the visitor try again, or raise the timeout.',
  ],
  'deleted': id => [
    `The record with id ${id} was deleted.`,
    'Show that it is gone, or bring it back with setData().',
  ],
  'not-a-data-store': call => [
    `${call} got something other than a data store.`,
    'Pass the useX function that defineDataStore() returned, without calling it. '
    + 'If it is defined after a list, or their files import each other, give the list () => useX().',
  ],
} satisfies Catalogue
