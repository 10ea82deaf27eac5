//! Drawing the screen.

use std::sync::PoisonError;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthStr;

use super::app::App;
use crate::render::{Block, Ink};

fn lines(block: &Block) -> impl Iterator<Item = Line<'_>> {
    let style = |ink| match ink {
        Ink::Normal => Style::new(),
        Ink::Dim => Style::new().dim(),
        Ink::Strong | Ink::Marked | Ink::Colour(_) => Style::new().bold(),
    };
    block
        .rows()
        .iter()
        .map(move |row| row.spans.iter().map(|span| Span::styled(span.text.as_str(), style(span.ink))).collect())
}

pub fn screen(frame: &mut Frame, app: &App) {
    let (width, height) = (usize::from(frame.area().width), usize::from(frame.area().height));
    let wrapped = |text: &str| Block::above(text.lines().map(|line| Block::paragraph(line, width))).to_string();
    let notes = app.notes.lock().unwrap_or_else(PoisonError::into_inner).join("\n");
    let mut messages: Vec<Line> = wrapped(&notes).lines().map(|line| line.to_string().into()).collect();
    messages.extend(
        wrapped(&app.error.as_ref().map(ToString::to_string).unwrap_or_default())
            .lines()
            .map(|line| line.to_string().red().into()),
    );
    messages.drain(..messages.len().saturating_sub(height.saturating_sub(3)));
    let heights =
        [Constraint::Length(1), Constraint::Fill(1), Constraint::Length(messages.len() as u16), Constraint::Length(1)];
    let [status, stack, message_area, prompt] = Layout::vertical(heights).areas(frame.area());

    let activity = if app.is_busy { "working; Esc stops" } else { "`help` to begin, Ctrl-D to leave" };
    frame.render_widget(
        Paragraph::new(format!(" Kladblok   {}   {activity}", app.session.machine.modes.summary().join("  ")))
            .reversed(),
        status,
    );

    let mut rows: Vec<Line> = app.levels.iter().flat_map(lines).collect();
    rows.drain(..rows.len().saturating_sub(stack.height.into()));
    let [_, stack] = Layout::vertical([Constraint::Fill(1), Constraint::Length(rows.len() as u16)]).areas(stack);
    frame.render_widget(Paragraph::new(rows), stack);
    frame.render_widget(Paragraph::new(messages), message_area);

    let text = &app.prompt.text;
    let fault = app
        .error
        .as_ref()
        .and_then(|error| error.span())
        .filter(|&span| text.get(span.clone()).is_some())
        .cloned()
        .unwrap_or(0..0);
    let typed = Line::from(vec![
        "> ".dim(),
        text[..fault.start].into(),
        text[fault.clone()].red().underlined(),
        text[fault.end..].into(),
    ]);
    let column = 2 + text[..app.prompt.cursor].width();
    let scroll = (column + 1).saturating_sub(width);
    frame.render_widget(Paragraph::new(typed).scroll((0, scroll as u16)), prompt);
    frame.set_cursor_position(((column - scroll) as u16, prompt.y));
}
