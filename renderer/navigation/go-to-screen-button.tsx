import type { ScreenName } from '../../shared/screens.ts';
import { Button } from '../ui/button.tsx';
import { useNavigation } from './navigation.ts';

/** The way on from a screen that has nothing to show yet. */
export function GoToScreenButton({ screen }: { screen: ScreenName }) {
  const { linkTo } = useNavigation();
  return <Button {...linkTo(screen)}>Go to {screen}</Button>;
}
