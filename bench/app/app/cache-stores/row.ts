const getPerson = indexBy(() => useList().people)

export const useRowStore = defineRecordStore(getPerson, person => deriveRow(key => person[key]))

export const useBoundedRowStore = defineRecordStore(getPerson, person => deriveRow(key => person[key]), { max: 100 })
