export const useEntryPersonStore = defineCacheStore((id: number) => ({ data: useEntryData(async () => personOf(id)).data }))
