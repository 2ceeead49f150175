import { useLoadedPersonStore } from './loaded-person'

export const usePersonList = defineListStore(
  useLoadedPersonStore,
  async (_filter: string) => range(PAYLOAD_RECORDS).map(personOf),
)
