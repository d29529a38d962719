<script setup lang="ts">
import { CircleAlert, X } from '@lucide/vue'
import { useNotices, type Notice } from '../../composables/useNotices.ts'
import IconButton from '../ui/IconButton.vue'

const { notices, dismiss } = useNotices()

function act({ id, action }: Notice): void {
  dismiss(id)
  action?.run()
}
</script>

<template>
  <div class="anchor">
    <section class="notices stack tight" aria-label="Notices" aria-live="polite">
      <div v-for="notice in notices" :key="notice.id" class="floating row" :role="notice.failure ? 'alert' : undefined">
        <CircleAlert v-if="notice.failure" class="problem" />
        <p class="grow">{{ notice.text }}</p>
        <button v-if="notice.action" type="button" class="button" @click="act(notice)">
          {{ notice.action.label }}
        </button>
        <IconButton :icon="X" label="Dismiss" @click="dismiss(notice.id)" />
      </div>
    </section>
  </div>
</template>

<style scoped>
.anchor {
  position: relative;
}

/* Above the queue's bar, however high that is, and beside the buttons that end the rows of a list. */
.notices {
  position: absolute;
  right: 136px;
  bottom: var(--space-4);
  z-index: 40;
  width: 400px;
}

.floating {
  padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
  overflow-wrap: anywhere;
  white-space: pre-line;
  max-height: 40vh;
}
</style>
