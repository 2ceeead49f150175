export const useRowStore = defineRecordStore(indexBy(() => useList().people), person => deriveRow(key => person[key]))
