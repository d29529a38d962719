<script setup lang="ts">
import { computed } from 'vue'
import { splitName } from '../../../shared/analysis/labels.ts'

const { name } = defineProps<{ name: string }>()

/** Up to this many characters, cutting the head would gain nothing. */
const SHORT = 8

/** The runs of a study differ after its name, so that name is what gives way when there is no room. */
const parts = computed(() => (splitName(name)[0].length > SHORT ? splitName(name) : ['', name]))
</script>

<template>
  <span class="name"
    ><span v-if="parts[0]" class="head">{{ parts[0] }}</span
    ><span>{{ parts[1] }}</span></span
  >
</template>

<style scoped>
.name {
  display: flex;
  min-width: 0;
}

.name > span {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: pre;
}

.head {
  flex-shrink: 1e6;
  min-width: 5ch;
}
</style>
