<script setup lang="ts">
import {
  ArrowLeft,
  ArrowRight,
  BookOpen,
  FlaskConical,
  GitCompareArrows,
  Keyboard,
  ListOrdered,
  Moon,
  SquarePen,
  Sun,
  Table2,
  Trash2,
} from '@lucide/vue'
import { computed } from 'vue'
import { useRoute } from 'vue-router'
import { useCommands } from '../../composables/useCommands.ts'
import { useQueue } from '../../composables/useQueue.ts'
import { useTheme } from '../../composables/useTheme.ts'
import IconButton from '../ui/IconButton.vue'

const PLACES = [
  { label: 'Editor', icon: SquarePen, paths: ['/editor'] },
  { label: 'Runs', icon: Table2, paths: ['/runs'] },
  { label: 'Studies', icon: FlaskConical, paths: ['/studies'] },
  { label: 'Comparisons', icon: GitCompareArrows, paths: ['/comparisons', '/compare'] },
  { label: 'Examples', icon: BookOpen, paths: ['/examples'] },
  { label: 'Queue', icon: ListOrdered, paths: ['/queue'] },
  { label: 'Bin', icon: Trash2, paths: ['/bin'] },
]

const route = useRoute()
const commands = useCommands()
const { theme } = useTheme()
const { singleRuns, studies } = useQueue()
const waiting = computed(() => singleRuns.value.length + studies.value.length)
const isHere = (paths: string[]): boolean => paths.some((path) => route.path.startsWith(path))
</script>

<template>
  <nav aria-label="Views">
    <div class="brand row"><img src="../../logo.svg" alt="" width="24" height="24" /><span>Twoscale</span></div>
    <RouterLink
      v-for="{ label, icon, paths } in PLACES"
      :key="label"
      :to="paths[0]"
      class="place row"
      :aria-current="isHere(paths) ? 'page' : undefined"
    >
      <component :is="icon" />{{ label }}
      <span v-if="label === 'Queue' && waiting > 0" class="badge push" data-tone="info">{{ waiting }}</span>
    </RouterLink>
    <div class="tools">
      <IconButton :icon="ArrowLeft" label="Back" data-repeats @click="commands.back" />
      <IconButton :icon="ArrowRight" label="Forward" data-repeats @click="commands.forward" />
      <IconButton
        :icon="theme === 'dark' ? Sun : Moon"
        :label="theme === 'dark' ? 'Light theme' : 'Dark theme'"
        data-repeats
        @click="commands.theme"
      />
      <IconButton :icon="Keyboard" label="Shortcuts and version" @click="commands.shortcuts" />
    </div>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 2px;
  width: 168px;
  padding: 0 var(--space-2) var(--space-2);
  overflow-y: auto;
  border-right: 1px solid var(--line);
}
.brand {
  flex: none;
  height: 52px;
  padding: 0 var(--space-1);
  font-size: var(--text-l);
  font-weight: 600;
}
.place {
  position: relative;
  padding: 6px var(--space-2);
  border-radius: var(--radius);
  color: var(--muted);
  font-weight: 500;
  text-decoration: none;
}
.place:hover {
  background: var(--hover);
}
.place[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
}
.place[href$='queue'] {
  margin-top: var(--space-4);
}
.tools {
  display: flex;
  flex-wrap: wrap;
  justify-content: space-around;
  margin-top: auto;
}
@media (width < 1200px) {
  nav {
    width: 92px;
    padding-inline: var(--space-1);
  }
  .brand {
    justify-content: center;
  }
  .brand span {
    display: none;
  }
  .place {
    flex-direction: column;
    gap: 2px;
    padding: var(--space-2) 0 6px;
    font-size: var(--text-s);
  }
  .badge {
    position: absolute;
    top: 2px;
    right: 2px;
  }
}
</style>
