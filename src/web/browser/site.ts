import { enableColumnPickers } from './columns.ts';
import { addCopyButtons } from './copy.ts';
import { keepFilesOnSubmit } from './forms.ts';
import { followLog } from './live.ts';
import { enableVerifyButton } from './verify.ts';

// Every page reads without this script.
followLog();
enableVerifyButton();
keepFilesOnSubmit();
enableColumnPickers();
addCopyButtons();
