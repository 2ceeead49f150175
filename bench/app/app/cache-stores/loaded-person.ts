export const useLoadedPersonStore = defineDataStore(inBatches(async (ids: number[]) => ids.map(personOf)))
