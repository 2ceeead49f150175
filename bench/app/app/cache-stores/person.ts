export const usePersonStore = defineRecordStore(
  (id: number) => usePeople().byId[id],
  person => derive(person, useSettings().costly),
)
