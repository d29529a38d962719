<script setup lang="ts">
import { useEventListener, useMutationObserver } from '@vueuse/core'
import { computed, onMounted, ref, shallowRef, useTemplateRef } from 'vue'

/** Lists the sections of its page as they come and go, and scrolls to them. */
const bar = useTemplateRef('bar')
const scroller = computed(() => bar.value?.nextElementSibling as HTMLElement | undefined)
const sections = shallowRef<HTMLElement[]>([])
const current = ref(0)

function follow(): void {
  const { top, height } = scroller.value!.getBoundingClientRect()
  current.value = Math.max(
    0,
    sections.value.findLastIndex((section) => section.getBoundingClientRect().top < top + height / 3),
  )
}

function list(): void {
  sections.value = [...scroller.value!.querySelectorAll<HTMLElement>(':scope > * > section')]
}

function go(section: HTMLElement): void {
  section.focus({ preventScroll: true })
  section.scrollIntoView()
}

onMounted(list)
useMutationObserver(() => scroller.value?.firstElementChild as HTMLElement, list, { childList: true })
useEventListener(scroller, 'scroll', follow, { passive: true })
</script>

<template>
  <nav ref="bar" class="row" aria-label="Sections">
    <button v-for="(section, i) in sections" :key="i" type="button" :aria-current="i === current" @click="go(section)">
      {{ section.ariaLabel }}
    </button>
    <span class="push row"><slot /></span>
  </nav>
</template>

<style scoped>
nav {
  flex: none;
  gap: var(--space-4);
  height: 36px;
  padding: 0 var(--space-5);
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}
button {
  align-self: stretch;
  padding: 0;
  border: 0;
  background: none;
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
  cursor: pointer;
}
button:hover,
[aria-current='true'] {
  color: var(--ink);
}
[aria-current='true'] {
  box-shadow: inset 0 -2px var(--accent);
}
</style>
