<script setup lang="ts">
import { onActivated, watchEffect } from 'vue'
import SplitName from './SplitName.vue'

const { title } = defineProps<{ title: string; /** The view lays out and scrolls its own panes. */ fill?: boolean }>()

const nameWindow = (): void => void (document.title = `${title} – Twoscale`)
watchEffect(nameWindow)
onActivated(nameWindow)
</script>

<template>
  <div class="page">
    <header class="row wrap">
      <slot name="lead" />
      <h1 class="truncate" :title="title" :aria-label="title"><SplitName :name="title" /></h1>
      <slot name="beside" />
      <div class="row push"><slot name="actions" /></div>
    </header>
    <slot name="bar" />
    <div v-if="fill" class="filled"><slot /></div>
    <div v-else class="scroller">
      <div class="content stack loose"><slot /></div>
    </div>
  </div>
</template>

<style scoped>
.page,
.filled {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
}
header {
  flex: none;
  min-height: 52px;
  padding: var(--space-2) var(--space-5);
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}
/* The actions go to a second line before the title is cut to less than this. */
h1 {
  flex: 1 1 240px;
  max-width: max-content;
}

.scroller {
  position: relative;
  flex: 1;
  overflow: auto;
}
.content {
  max-width: 1560px;
  min-height: 100%;
  margin: 0 auto;
  padding: var(--space-4) var(--space-5) var(--space-6);
}
</style>
