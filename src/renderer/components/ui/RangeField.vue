<script setup lang="ts">
import { useId } from 'vue'

/** A slider over the places 0 to `count` − 1 of a list. `text` names the present one. */
defineProps<{ label: string; count: number; text: string }>()
const place = defineModel<number>({ required: true })
const id = useId()
</script>

<template>
  <div class="row">
    <label class="label" :for="id">{{ label }}</label>
    <input
      :id="id"
      v-model.number="place"
      type="range"
      min="0"
      :max="count - 1"
      :aria-valuetext="text"
      :disabled="count < 2"
    />
    <span class="value number">{{ text }}</span>
  </div>
</template>

<style scoped>
input {
  width: 200px;
  height: 24px;
  margin: 0;
}
.value {
  min-width: 9ch;
}
</style>
