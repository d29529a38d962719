<script setup lang="ts">
import { useResource } from '../../composables/useResource.ts'
import { useStudyActions } from '../../composables/useStudyActions.ts'
import { api, read } from '../../lib/api.ts'

const { data: studies } = useResource(() => read(api.studies.bin.$get()))
const { restore } = useStudyActions()
</script>

<template>
  <ul v-if="studies?.length" aria-label="Studies in the bin">
    <li v-for="study in studies" :key="study.id" class="row">
      <span class="badge">study</span>
      <RouterLink :to="`/studies/${study.id}`" class="name-link truncate">{{ study.name }}</RouterLink>
      <button type="button" class="button push" @click="restore(study.id)">Restore with its runs</button>
    </li>
  </ul>
</template>

<style scoped>
ul {
  flex: none;
  max-height: 130px;
  overflow: auto;
  border-bottom: 1px solid var(--line);
}
li {
  padding: 6px var(--space-5);
}
</style>
