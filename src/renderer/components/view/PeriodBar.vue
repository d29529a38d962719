<script setup lang="ts">
import { ChevronLeft, ChevronRight, Pin, X, ZoomIn } from '@lucide/vue'
import { computed } from 'vue'
import { periodName } from '../../../shared/figures/periods.ts'
import { fitted, MOST_PINS, type Scene, type View } from '../../../shared/view/view.ts'
import IconButton from '../ui/IconButton.vue'

const { scene, chosen } = defineProps<{ scene: Scene; chosen: number }>()
const emit = defineEmits<{ change: [changes: View] }>()
const period = computed(() => scene.runs[0].model.period)

/** The range follows if the time would leave it. */
function step(periods: number): void {
  const shift = periods * period.value
  const at = Math.max(0, Math.min(scene.whole, scene.at + shift))
  const { from, to } = scene.range
  emit(
    'change',
    at >= from && at <= to ? { at } : { at, range: fitted({ from: from + shift, to: to + shift }, scene.whole) },
  )
}

function zoom(): void {
  const range = { from: chosen * period.value, to: Math.min(scene.whole, (chosen + 1) * period.value) }
  emit('change', { range })
}

const unpin = (index: number): void => emit('change', { pins: scene.pins.filter((pin) => pin !== index) })
</script>

<template>
  <div class="row wrap" role="group" aria-label="Periods">
    <span class="label">Chosen</span>
    <IconButton :icon="ChevronLeft" label="Previous period" :disabled="chosen === 0" @click="step(-1)" />
    <output class="number">{{ periodName(chosen) }}</output>
    <IconButton
      :icon="ChevronRight"
      label="Next period"
      :disabled="(chosen + 1) * period >= scene.whole"
      @click="step(1)"
    />
    <button type="button" class="button" @click="zoom"><ZoomIn /> Zoom to it</button>
    <button
      type="button"
      class="button"
      :disabled="scene.pins.includes(chosen) || scene.pins.length >= MOST_PINS"
      @click="emit('change', { pins: [...scene.pins, chosen] })"
    >
      <Pin /> Pin it
    </button>
    <span v-if="scene.pins.length > 0" class="label pinned">Pinned</span>
    <button
      v-for="pin in scene.pins"
      :key="pin"
      type="button"
      class="button"
      :aria-label="`Unpin ${periodName(pin)}`"
      @click="unpin(pin)"
    >
      {{ periodName(pin) }} <X />
    </button>
  </div>
</template>

<style scoped>
.pinned {
  margin-left: var(--space-3);
}
</style>
