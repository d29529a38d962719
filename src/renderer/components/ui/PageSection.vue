<script setup lang="ts">
defineProps<{ title: string }>()
</script>

<template>
  <section class="stack" :aria-label="title" tabindex="-1">
    <div class="heading row wrap">
      <h2>{{ title }}</h2>
      <div class="controls row wrap push"><slot name="controls" /></div>
    </div>
    <slot />
  </section>
</template>

<style scoped>
section {
  scroll-margin-top: var(--space-3);
}
.heading {
  min-height: var(--control);
  margin-bottom: calc(-1 * var(--space-1));
}
.controls {
  column-gap: var(--space-4);
}
</style>
