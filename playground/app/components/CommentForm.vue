<script setup lang="ts">
const props = defineProps<{ issueId: number }>()
const draft = useDraftStore().get(() => props.issueId)
const thread = useThreadStore().get(() => props.issueId)
const { attempt } = useFailure()
const sending = ref(false)

async function send() {
  sending.value = true
  await attempt(async () => {
    await thread.post(draft.text)
    draft.$reset()
  })
  sending.value = false
}
</script>

<template>
  <form
    class="stack"
    @submit.prevent="send"
  >
    <textarea
      v-model="draft.text"
      rows="3"
      aria-label="Your comment"
      placeholder="Write a comment"
      :maxlength="maxLength.comment"
      :readonly="sending"
    />
    <div class="row">
      <span class="muted grow">Your draft stays while you look at other issues.</span>
      <button
        class="primary"
        :disabled="draft.isEmpty || sending"
      >
        Comment
      </button>
    </div>
  </form>
</template>

<style scoped>
textarea { padding: 10px 14px; resize: vertical; }
</style>
