<template>
  <main>
    <PostUseFetch v-for="id in range(FEED_ROWS)" :id="id" :key="id" />
  </main>
</template>
